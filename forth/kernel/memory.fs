\ Addresses, and blocks of memory.

\ Give the size of n1 cells in bytes.
: cells ( n1 -- n2 )  2* ;
\ Step to the next cell.
: cell+ ( addr1 -- addr2 )  2 + ;
\ Give the size of n1 characters in bytes, which is the same.
: chars ( n1 -- n2 )  ;
\ Step to the next character.
: char+ ( addr1 -- addr2 )  1+ ;
\ Align an address; every address is aligned.
: aligned ( addr -- addr )  ;
\ Align the data space pointer, which it always is.
: align ( -- )  ;

\ Add n to the cell at addr.
: +! ( n addr -- )  tuck @ + swap ! ;
\ Fetch a pair; x2 is the cell at addr.
: 2@ ( addr -- x1 x2 )  dup cell+ @ swap @ ;
\ Store a pair; x2 goes to addr.
: 2! ( x1 x2 addr -- )  tuck ! cell+ ! ;
\ Give the text of a counted string.
: count ( addr1 -- addr2 u )  dup 1+ swap c@ ;

private

\ Give the loop limits for a region.
: bounds ( addr u -- end addr )  over + swap ;
\ Drop the first n characters of a string.
: /string ( addr1 u1 n -- addr2 u2 )  tuck - >r + r> ;
\ Copy u bytes from addr1 to addr2, the lowest first.
: cmove ( addr1 addr2 u -- )  bounds ?do  dup c@ i c! 1+  loop drop ;
\ Copy u bytes from addr1 to addr2, the highest first.
: cmove> ( addr1 addr2 u -- )
  begin dup while  1- >r  over r@ + c@  over r@ + c!  r>  repeat drop 2drop ;

public

\ Set u bytes to char.
: fill ( addr u char -- )  -rot bounds ?do  dup i c!  loop drop ;
\ Copy u bytes from addr1 to addr2; the regions may overlap.
: move ( addr1 addr2 u -- )  >r 2dup u< if r> cmove> else r> cmove then ;
clobbers-scratch cmove fill move
