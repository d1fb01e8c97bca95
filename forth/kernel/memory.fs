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

\ A backward copy goes by pages of 256 bytes, within which an index register can do the counting.
\
\   | page | page | rest |
\      3      2      1        the order of copying

: advance-both ( addr1 addr2 n -- addr3 addr4 )  tuck + -rot + swap ;
: copy-rest-back ( addr1 addr2 u -- addr1 addr2 )
  ?dup if  1 swap do  over i + 1- c@  over i + 1- c!  -1 +loop  then ;
\ Step back a page, and copy that.
: copy-page-back ( addr1 addr2 -- addr3 addr4 )
  256 - swap 256 - swap  0 255 do  over i + c@  over i + c!  -1 +loop ;

\ Copy u bytes from addr1 to addr2, the highest first.
: cmove> ( addr1 addr2 u -- )
  dup >r $FF00 and advance-both  r@ 255 and copy-rest-back
  r> 8 rshift 0 ?do copy-page-back loop  2drop ;

\ Give how far a copy takes each byte. Regions that overlap are less than 32 KB apart, so wherever
\ the order of copying matters, the sign of this is right.
: copy-distance ( addr1 addr2 u -- addr1 addr2 u n )  over 3 pick - ;

public

\ Set u bytes to char.
: fill ( addr u char -- )  -rot bounds ?do  dup i c!  loop drop ;
\ Copy u bytes from addr1 to addr2; the regions may overlap.
: move ( addr1 addr2 u -- )  copy-distance 0 > if cmove> else cmove then ;
clobbers-scratch cmove fill move
