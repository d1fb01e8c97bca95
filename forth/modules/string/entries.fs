\ Lists of named entries in data space. An entry is a link, a counted name, and what follows.

private

\ Give the address after the name of the newest such entry.
: find-entry ( addr u list -- addr | 0 )
  begin  @ dup while  >r 2dup r@ cell+ count same-name? r> swap until  cell+ count +  then  nip nip ;

: entry, ( addr u list -- )
  over 255 u> if -18 throw then  here >r -rot  2 pick @ ,  dup c, bytes,  r> swap ! ;

\ Unlink the entries from addr up.
: trim-entries ( addr list -- )  begin  2dup @ u> 0= while  dup @ @ over !  repeat 2drop ;
