\ Reading a line from the keyboard.
\
\ The count goes on past the size of the buffer, so that a caller can tell that a line was cut.

private

: control? ( char -- flag )  dup bl u< over 'tab' <> and  swap 'del' = or ;

\ Echo and count a character, and store it if the buffer has room.
: add-to-line ( addr size n1 char -- addr size n2 )
  dup emit >r  2dup u> if  r@ over 4 pick + c!  then  r> drop 1+ ;

\ Store and echo keys until a control key comes.
: take-keys ( addr size n1 -- addr size n2 char )
  begin  key dup control? 0= while  add-to-line  repeat ;

: rub-out ( n1 -- n2 )  dup if  'bs' emit space 'bs' emit 1-  then ;

\ Act on a control key.
: edit-line ( addr size n1 char -- addr size n2 )  dup 'bs' = swap 'del' = or if rub-out then ;

\ Give the length of the line as typed; at most size characters are stored.
: read-keys ( addr size -- n )
  0 begin  take-keys  dup 'lf' <> over 'cr' <> and while  edit-line  repeat
  'cr' = if 'lf' stale-key ! then  space nip nip ;

public

\ Read a line of at most +n1 characters, and give its length.
: accept ( addr +n1 -- +n2 )  tuck read-keys min ;
