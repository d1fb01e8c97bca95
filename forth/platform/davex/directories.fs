\ Reading directories by way of Davex.

export catbuff

private

\ Davex's own error codes.
$97 constant not-a-directory-code
$98 constant too-many-levels-code

\ Davex would end the command on one level too many, and does not notice one too few.
variable levels
: push-level ( -- )
  levels @ most-shell-levels = too-many-levels-code and ?prodos  1 levels +!  xpush_level shell ;
: ?level ( -- )  levels @ 0= bad-reference-code and ?prodos ;

public

\ Close the open directory, and go on in the one that was open before.
: dir> ( -- )  ?level  -1 levels +!  xdir_finish shell ;

\ Open a directory whose path is full, or relative to the open one.
: <<dir ( addr -- )
  levels @ 0= if <dir exit then
  push-level  shell-ay !  xdir_setup2 shell? 0= if  result-a dir> ?prodos  then ;

private

\ For ProDOS's GET_FILE_INFO, in the part of `catbuff` that an entry leaves free.
catbuff 104 + constant info-list
info-list 7 + constant info-storage
\ The storage types from here up are directories.
13 constant directory-storage

\ Davex ends the command if it cannot open the directory, so ProDOS is asked first.
: ?directory ( addr -- )
  info-list 1+ !  10 info-list c!  get-file-info-call info-list mli
  info-storage c@ directory-storage < not-a-directory-code and ?prodos ;

public

\ Open a directory whose path is full, or relative to the prefix.
: <dir ( addr -- )  dup ?directory push-level  xdir_setup shell-with-ay ;

\ Read the next entry of the open directory, and give `catbuff`; at its end give 0.
: dir+ ( -- addr | 0 )  ?level  xread1dir shell? catbuff and ;
