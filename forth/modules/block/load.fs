\ Blocks as input. The interpreter reads a copy, so that a block may use the buffer for others.

private

\ The `source-id` of a block.
-3 constant block-source
/block reserve loaded-text
\ The block in `loaded-text`, or 0.
variable loading
\ Brought up to date when `blk` runs, which spares `evaluate` and `include` from saving it.
variable blk-cell

: in-block? ( -- flag )  source-id block-source = ;
: stage-block ( u -- )  dup block loaded-text /block move  dup loading ! blk-cell ! ;
: ?loadable ( u -- u )  dup 0= if no-such-block-error throw then ;
: interpret-block ( i*x u -- j*x )  stage-block interpret ;
: restart-block ( u -- )  stage-block  loaded-text /block set-source ;

override : from-file? ( -- flag )  from-file? in-block? 0= and ;
\ A block is followed by the next, if that can be read.
override : refill ( -- flag )
  in-block? if  0 culprit !  loading @ 1+ ['] restart-block guarded dup if nip then 0=
  else refill then ;
override : input-place ( -- x1 x2 )  in-block? if loading @ 0 else input-place then ;
override : seek-input ( x1 x2 -- flag )  in-block? if  drop restart-block true  else seek-input then ;

\ `>in` is past the delimiter, which may be in the next line; the backslash is two characters back.
: skip-block-line ( -- )  >in @ 2 - 0 max  /line 1- or 1+ >in ! ;

\ Skip the rest of the line, which in a block has 64 characters.
override : \ ( "text" -- )  in-block? if skip-block-line else source nip >in ! then ;

: load-block ( i*x u -- j*x )  loaded-text /block block-source ['] interpret-block with-source ;
\ Go back to the block that was being interpreted, unless u is 0.
: resume-block ( u -- )  ?dup if stage-block else 0 loading ! then ;

public

\ The variable that holds the number of the block being interpreted, or 0.
: block-number ( -- addr )  loading @ in-block? and blk-cell !  blk-cell ;  named blk

\ Interpret block u.
: load ( i*x u -- j*x )
  ?loadable  loading @ >r  ['] load-block nested
  keep-culprit  r> resume-block  block-number drop throw ;
\ Interpret blocks u1 to u2.
: thru ( i*x u1 u2 -- j*x )
  begin  2dup u> 0= while  2dup >r >r drop load  r> 1+ r>  over 0= until then 2drop ;
