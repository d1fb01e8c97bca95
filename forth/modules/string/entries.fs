\ Lists of named entries in data space. A list is a variable that points at its newest entry.
\
\   | the entry before, or 0 | counted name | what the list's owner adds ... |

private

\ Give the address after the name of the newest such entry.
: find-entry ( addr u list -- addr | 0 )
  begin  @ dup while  >r 2dup r@ cell+ count same-name? r> swap until  cell+ count +  then  nip nip ;

\ Lay down the link and the name of a list's new entry.
: entry, ( addr u list -- )
  over longest-counted u> if long-string-error throw then
  here >r -rot  2 pick @ ,  dup c, bytes,  r> swap ! ;

\ Unlink the entries from addr up.
: trim-entries ( addr list -- )  begin  2dup @ u> 0= while  dup @ @ over !  repeat 2drop ;
