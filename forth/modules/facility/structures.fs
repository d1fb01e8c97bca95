\ Structures.

private

: size-action ( addr -- n )  @ ;

public

\ Define a word that gives the size of the structure which `end-structure` ends.
: begin-structure ( "name" -- addr 0 )  create here 0 , ['] size-action (does>) 0 ;
\ End a structure.
: end-structure ( addr n -- )  swap ! ;
\ Define a field of n2 bytes at offset n1: a word that adds n1 to an address.
: +field ( n1 n2 "name" -- n3 )
  over + >r >r  :  r> postpone literal postpone + postpone ;  r> ;
\ Define a field of one cell.
: field: ( n1 "name" -- n2 )  2 +field ;
\ Define a field of one character.
: cfield: ( n1 "name" -- n2 )  1 +field ;
