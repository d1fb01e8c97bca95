\ Reading directories by way of Davex.

\ Give the address of Davex's buffer for a directory entry.
$1A02 constant catbuff ( -- addr )

\ Close the open directory, and go on in the one that was open before.
: dir> ( -- )  $51 shell ;

\ Open a directory whose path is full, or relative to the open one.
: <<dir ( addr -- )  $63 shell  shell-ay !  $78 shell? 0= if  result-a dir> ?prodos  then ;

private

\ For ProDOS's GET_FILE_INFO, in the part of `catbuff` that an entry leaves free.
catbuff 104 + constant info-list

\ Davex ends the command if it cannot open the directory, so ProDOS is asked first.
: ?directory ( addr -- )
  info-list 1+ !  10 info-list c!  $C4 info-list mli
  info-list 7 + c@ 13 < $97 and ?prodos ;

public

\ Open a directory whose path is full, or relative to the prefix.
: <dir ( addr -- )  dup ?directory  $63 shell  $4E shell-with-ay ;

\ Read the next entry of the open directory, and give `catbuff`; at its end give 0.
: dir+ ( -- addr | 0 )  $54 shell? catbuff and ;
