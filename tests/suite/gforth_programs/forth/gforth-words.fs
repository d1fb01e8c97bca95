\ Words of gforth that its programs take for granted, and that its folder `compat` lacks.

1 cells constant cell
: noop ( -- ) ;
: -rot ( a b c -- c a b )  rot rot ;
: >= ( n1 n2 -- flag )  < 0= ;
: off ( addr -- )  false swap ! ;
: on ( addr -- )  true swap ! ;
: scan ( addr1 u1 char -- addr2 u2 )
  >r  begin  dup while  over c@ r@ <> while  1- swap char+ swap  repeat then  r> drop ;

: \g ( "line" -- )  postpone \ ; immediate
: [ifdef] ( "name" -- )  bl word find nip postpone [if] ; immediate
: [ifundef] ( "name" -- )  bl word find nip 0= postpone [if] ; immediate

\ Gray asks whether to greet, and for a line number to put in its messages.
variable warnings  warnings off
0 constant sourceline#
