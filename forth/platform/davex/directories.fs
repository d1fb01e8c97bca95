\ Reading directories by way of Davex.

\ Give the address of Davex's buffer for a directory entry.
$1A02 constant catbuff ( -- addr )

private

\ Davex would end the command on one level too many, and does not notice one too few.
variable levels
: push-level ( -- )  levels @ 11 = $98 and ?prodos  1 levels +!  $63 shell ;
: ?level ( -- )  levels @ 0= $43 and ?prodos ;

public

\ Close the open directory, and go on in the one that was open before.
: dir> ( -- )  ?level  -1 levels +!  $51 shell ;

\ Open a directory whose path is full, or relative to the open one.
: <<dir ( addr -- )
  levels @ 0= if <dir exit then
  push-level  shell-ay !  $78 shell? 0= if  result-a dir> ?prodos  then ;

private

\ For ProDOS's GET_FILE_INFO, in the part of `catbuff` that an entry leaves free.
catbuff 104 + constant info-list

\ Davex ends the command if it cannot open the directory, so ProDOS is asked first.
: ?directory ( addr -- )
  info-list 1+ !  10 info-list c!  $C4 info-list mli
  info-list 7 + c@ 13 < $97 and ?prodos ;

public

\ Open a directory whose path is full, or relative to the prefix.
: <dir ( addr -- )  dup ?directory push-level  $4E shell-with-ay ;

\ Read the next entry of the open directory, and give `catbuff`; at its end give 0.
: dir+ ( -- addr | 0 )  ?level  $54 shell? catbuff and ;
