\ The Memory-Allocation word set. The heap grows down into free data space, and gives it back.
\
\ A block starts with its size, which is even and includes that cell, plus 1 while it is in use.
\ Free blocks are chained through their second cell, the lowest first.

needs core-ext

private

variable free-blocks
\ The bytes that the heap has taken, from `heap-start` up.
variable heap-size

\ Some machines keep their transient buffers just past the dictionary.
: heap-start ( -- addr )  dictionary-end @ [defined] dictionary-slack [if] dictionary-slack + [then] ;

create memory-messages
  -59 message Out of memory
  -60 message Not an allocated address
  -61 message Cannot resize
end-messages
override : error-text ( code -- addr u )  memory-messages message? 0= if error-text then ;

\ A size that no heap can hold stays that large.
: block-size ( u1 -- u2 )  dup $FFF0 u> if drop $FFF0 then  3 + -2 and 4 over u> if drop 4 then ;

: move-heap-edge ( n -- )  dup dictionary-end +!  negate heap-size +! ;
: grow-heap ( u -- block | 0 )
  dup unused u> if  drop 0 exit  then  negate move-heap-edge heap-start ;

\ Take u1 bytes of the free block that link points to, or all if the rest would be too small.
: carve ( u1 link -- block u2 )
  dup @ >r  r@ @ 2 pick - dup 4 u< if  drop r@ cell+ @ swap !  drop r> dup @
  else  nip dup r@ !  r> + swap  then ;

: take-block ( u1 -- block u2 | 0 u1 )
  free-blocks begin  dup @ while  2dup @ @ u> while  @ cell+  repeat carve
  else  drop dup grow-heap swap  then ;

\ Give the link that leads to the first free block above addr.
: link-above ( addr -- link )
  free-blocks begin  dup @ while  2dup @ u> while  @ cell+  repeat then nip ;

: block-end ( block -- addr )  dup @ -2 and + ;

: allocated? ( addr -- flag )
  2 - heap-start heap-size @ bounds swap >r
  over swap r@ within 0= if  r> 2drop false exit  then
  dup @ 1 and  over block-end 2 pick 4 + r> 1+ within and 0= if  drop false exit  then
  dup link-above dup free-blocks = if  2drop true  else  2 - block-end u< 0=  then ;

\ Join a free block with the next if they touch.
: merge ( block -- )
  dup block-end over cell+ @ = if  dup cell+ @ 2@ 2 pick +! swap cell+ !  else drop then ;

: release ( block -- )
  dup @ -2 and over !  dup link-above  2dup @ swap cell+ !  2dup !
  swap merge  dup free-blocks = if drop else 2 - merge then
  free-blocks @ heap-start = if  free-blocks @ 2@ move-heap-edge free-blocks !  then ;

public

\ Take u bytes from the heap.
: allocate ( u -- addr ior )
  block-size take-block over if  1+ over ! cell+ 0  else drop -59 then ;
\ Give back what `allocate` or `resize` gave.
: free ( addr -- ior )  dup allocated? if  2 - release 0  else drop -60 then ;

private

\ Give back the end of a block, beyond u bytes, if that makes a block.
: shrink ( u block -- )
  2dup @ swap - dup 4 u< if  drop 2drop exit  then  >r  over 1+ over !  + r> over ! release ;

public

\ Change the size of an allocation, which may move it. On failure it stays as it was.
: resize ( addr1 u -- addr2 ior )
  over allocated? 0= if  drop -61 exit  then
  2dup block-size swap 2 - 2dup @ u< if  shrink drop 0 exit  then  2drop
  allocate if  drop -61 exit  then
  2dup over 2 - @ 3 - move  swap free ;
