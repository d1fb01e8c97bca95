\ The Memory-Allocation word set. The heap grows down into free data space, and gives it back.
\
\   here ... free data space ... | block | block | block |
\                                ^ heap-start
\
\   in use:  | size + 1 | the user's bytes ... |
\   free:    | size     | the next free block above, or 0 | ... |
\
\ A size is even, and includes its own cell. A link is a cell that points at a free block: either
\ `free-blocks`, or the second cell of the free block below.

needs core-ext

private

variable free-blocks
\ The bytes that the heap has taken, from `heap-start` up.
variable heap-size

2 constant /size-cell
\ A free block needs its size and its link.
4 constant smallest-block
\ More than any heap holds, and still short of wrapping round.
$FFF0 constant hopeless-size
1 constant in-use-bit
in-use-bit invert constant size-bits

\ Some machines keep their transient buffers just past the dictionary.
: heap-start ( -- addr )  dictionary-end @ [defined] dictionary-slack [if] dictionary-slack + [then] ;

create memory-messages
  allocate-error message: Out of memory
  free-error message: Not an allocated address
  resize-error message: Cannot resize
end-messages
override : error-text ( code -- addr u )  memory-messages message? 0= if error-text then ;

\ Give the size of a block for u1 bytes of the user's.
: block-size ( u1 -- u2 )
  dup hopeless-size u> if drop hopeless-size then
  [ /size-cell 1+ ] literal + size-bits and
  smallest-block over u> if drop smallest-block then ;

: block-end ( block -- addr )  dup @ size-bits and + ;

\ At build time the cross-compiler does this, as the end of data space is in its hands.
: move-dictionary-end ( n -- )  dictionary-end +! ;
: move-heap-edge ( n -- )  dup move-dictionary-end  negate heap-size +! ;
: grow-heap ( u -- block | 0 )
  dup unused u> if  drop 0 exit  then  negate move-heap-edge heap-start ;

\ Take u1 bytes of the free block that link points to, or all if the rest would be too small.
: carve ( u1 link -- block u2 )
  dup @ >r  r@ @ 2 pick -                \ u1 link rest  R: block
  dup smallest-block u< if
    drop r@ cell+ @ swap !  drop r> dup @
  else  nip dup r@ !  r> + swap  then ;  \ Taking its end leaves the chain as it is.

\ Use the lowest free block that is large enough, or else grow the heap.
: take-block ( u1 -- block u2 | 0 u1 )
  free-blocks begin  dup @ while  2dup @ @ u> while  @ cell+  repeat carve
  else  drop dup grow-heap swap  then ;

\ Give the link that leads to the first free block at addr or above.
: link-above ( addr -- link )
  free-blocks begin  dup @ while  2dup @ u> while  @ cell+  repeat then nip ;

: within-free-block? ( addr link -- flag )  /size-cell - block-end u< ;

\ Whether addr looks like what `allocate` gave: its block starts in the heap, is marked as in use,
\ ends in the heap, and is no remnant within a free block.
: allocated? ( addr -- flag )
  /size-cell -  heap-start heap-size @ bounds swap >r  \ block heap-start  R: heap-end
  over swap r@ within 0= if  r> 2drop false exit  then
  dup @ in-use-bit and
  over block-end 2 pick smallest-block + r> 1+ within and 0= if  drop false exit  then
  dup link-above dup free-blocks = if  2drop true  else  within-free-block? 0=  then ;

\ Join a free block with the next if they touch.
: merge ( block -- )
  dup block-end over cell+ @ = if  dup cell+ @ 2@ 2 pick +! swap cell+ !  else drop then ;

: mark-free ( block -- block )  dup @ size-bits and over ! ;
: chain-free ( block -- block link )  dup link-above  2dup @ swap cell+ !  2dup ! ;
: merge-both-ways ( block link -- )
  swap merge  dup free-blocks = if drop else /size-cell - merge then ;
\ A free block at the bottom of the heap becomes data space again.
: trim-heap ( -- )
  free-blocks @ heap-start = if  free-blocks @ 2@ move-heap-edge free-blocks !  then ;

: release ( block -- )  mark-free chain-free merge-both-ways trim-heap ;

public

\ Take u bytes from the heap.
: allocate ( u -- addr ior )
  block-size take-block over if  1+ over ! cell+ 0  else drop allocate-error then ;
\ Give back what `allocate` or `resize` gave.
: free ( addr -- ior )  dup allocated? if  /size-cell - release 0  else drop free-error then ;

private

\ Give back the end of a block, beyond u bytes, if that makes a block.
: shrink ( u block -- )
  2dup @ swap - dup smallest-block u< if  drop 2drop exit  then
  >r  over 1+ over !  + r> over ! release ;

\ Give how many of the user's bytes an allocation has.
: allocated-size ( addr -- u )  /size-cell - @ [ /size-cell in-use-bit + ] literal - ;

public

\ Change the size of an allocation, which may move it. On failure it stays as it was.
: resize ( addr1 u -- addr2 ior )
  over allocated? 0= if  drop resize-error exit  then
  2dup block-size swap /size-cell - 2dup @ u< if  shrink drop 0 exit  then  2drop
  allocate if  drop resize-error exit  then
  2dup over allocated-size move  swap free ;
