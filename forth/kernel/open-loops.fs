\ `exit` discards the counted loops that are still open on its path, so a forgotten `unloop` does no
\ harm. Davex has no room for this, and the 65c02's optimizer keeps a count of its own.
\
\ The compiler counts what the path has put on the return stack since its outermost loop began: 16
\ for a loop, and 1 for a cell of `>r`. Only whole loops are discarded, so nothing is if a program
\ has taken a loop's cells off by `r>`, or has had another word take cells of its own.
\ The tag of an open structure keeps that count in its low byte. Where paths meet, the lowest count
\ holds, so nothing is discarded twice.

private

\ The count is a byte, for which `open-structures` has room.
open-structures 1+ constant loop-cells
\ The count after a jump. It gives way to that of any real path.
$C0 constant no-path
16 constant whole-loop

: count-cells ( n -- )  loop-cells c@ + loop-cells c! ;

\ The last definition may have ended with no path.
override : start-definition ( -- )  start-definition  0 open-structures ! ;
override : opened ( tag1 -- tag2 )  loop-cells c@ or opened ;
override : other-tag? ( tag1 tag2 -- x )
  over 255 and loop-cells c@ min loop-cells c!  xor 8 rshift ;

\ Take the count out of an orig. It is no part of the way that `else` or `endof` ends, and the other
\ way goes on from it.
: take-count ( orig1 -- orig2 count )  ?structure  dup no-path or swap ;
override : else ( orig1 -- orig2 )  take-count >r postpone else r> loop-cells c! ;

: in-loop? ( -- x )  leaves @ outside-loops - ;

\ The tag has the count from before the loop, which is thus restored at its end.
override : >do ( handle chain -- do-sys )  >do  whole-loop count-cells ;

\ The machine calls this for each word that it compiles within a loop. One that starts with `r>`,
\ as a user's `rdrop` does, counts as that.
: count-word ( xt -- )
  dup ['] r> =  over first-called ['] r> = or  over ['] >r = -  swap ['] unloop = whole-loop * +
  count-cells ;

\ Whether the count is that of one to eight loops, and nothing else.
: only-loops? ( -- flag )  loop-cells c@ 1- $8F and 15 = ;

override : close-loops, ( -- )  begin  only-loops? while  postpone unloop  repeat ;

: end-path ( -- )  no-path loop-cells c! ;
override : exit ( -- )  close-loops, postpone exit end-path ;
override : again ( dest -- )  postpone again end-path ;
override : leave ( -- )  postpone leave end-path ;
