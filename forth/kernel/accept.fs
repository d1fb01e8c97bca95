\ Reading a line from the keyboard.
\
\ The count goes on past the size of the buffer, so that a caller can tell that a line was cut.

private

: control? ( char -- flag )  dup bl u< over 9 <> and  swap 127 = or ;

\ Store and echo keys until a control key comes.
: take-keys ( addr size n1 -- addr size n2 char )
  begin  key dup control? 0= while
    dup emit >r  2dup u> if  r@ 3 pick 2 pick + c!  then  r> drop 1+
  repeat ;

: rub-out ( n1 -- n2 )  dup if  8 emit space 8 emit 1-  then ;

\ Act on a control key.
: edit-line ( addr size n1 char -- addr size n2 )  dup 8 = swap 127 = or if rub-out then ;

\ Give the length of the line as typed; at most size characters are stored.
: read-keys ( addr size -- n )
  0 begin  take-keys  dup 10 <> over 13 <> and while  edit-line  repeat
  13 = if 10 stale-key ! then  space nip nip ;

public

\ Read a line of at most +n1 characters, and give its length.
: accept ( addr +n1 -- +n2 )  tuck read-keys min ;
