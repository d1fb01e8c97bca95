\ Names for the routines that compiled code calls, which have no headers. A table has these entries,
\ and ends in an address of 0 and an empty name:
\
\   | address | counted name |

private

: routine ( xt "name" -- )  ,  0 parse dup c, bytes, ;

\ Gives an empty string for an address that the table lacks.
: find-routine ( addr1 table -- addr2 u )
  begin  2dup @ <> over @ and while  cell+ count +  repeat  nip cell+ count ;
