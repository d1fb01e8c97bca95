\ Counted loops. The index lives in zero page, so `i` is an item that costs nothing.
\
\ A loop that runs no other uses `leaf-loop`. Any other uses `outer-loop`, and keeps what was there
\ on the return stack. After the index come the limit or, in a loop that may step by any amount, a
\ counter that overflows when the index crosses the limit. The loop ends when a pair of those bytes
\ reaches its goal. An index that stays below 256 has the number 0 for its high byte.

private

20 constant /record
: >index ( record -- addr )  8 + ;
: >goal ( record -- addr )  12 + ;
\ The bytes saved on the return stack.
: >saved ( record -- addr )  16 + ;
: >has-counter ( record -- addr )  18 + ;

in-zero-page outer-loop + constant outer-register
in-zero-page leaf-loop + constant leaf-register

: open-loop ( -- record )  this-loop @ dup 0= if -26 throw then ;

: save-loop, ( bytes -- )  begin ?dup while  1- dup outer-register + lda, pha-op byte,  repeat ;

\ Whether the limit on the left and the start on the right are both numbers, in order, below 256.
: short-loop? ( -- flag )
  left-high @ right-high @ or 0=  left-low @ immediate-operand? and  right-low @ left-low @ u< and ;

: counter, ( register -- )
  right-low @ lda, sec-op byte, left-low @ sbc-op op, dup 2 + sta,
  right-high @ lda, left-high @ sbc-op op, $80 eor-op op, 3 + sta, ;

: generate-do ( record -- )
  >r pop-two settle-around
  this-loop @ r@ >outer !  r@ this-loop !
  r@ >facts @ counts-up and 0= dup r@ >has-counter !
  left-low @ left-high @ or immediate-operand? 0= or         \ whether it needs four bytes
  r@ >facts @ is-leaf and if leaf-register 0 else outer-register over 2 and 2 + then
  dup r@ >saved ! save-loop,  >r
  if
    this-loop @ >has-counter @ if  r@ counter, $80 0  else
      r@ 2 + result! copy-left result-low 2@
    then
  else left-low 2@ then  this-loop @ >goal 2!
  r> result!  r@ >has-counter @ 0= short-loop? and if  0 result-high !  then
  exchange copy-left  result-low 2@ r> >index 2!  new-run ;

\ Make the pair that a loop tests the left item, and its goal the right one.
: loop-test ( record -- )
  dup >goal 2@ right-low 2!
  dup >has-counter @ if  >index @ 3 + dup 1-  else >index 2@ then  left-low 2! ;

: generate-?do ( record -- )  this-loop @ loop-test ['] test-equal 0 test-ahead, ;

: step-pair, ( high low -- )  over if swap increment, else nip inc-op op, then ;

\ A loop that was closed by `unloop` cannot go round again.
: ?still-open ( record -- record )  dup this-loop @ <> dead-end @ 0= and if -26 throw then ;

: generate-loop ( record -- )
  ?still-open settle  dup loop-test  left-low 2@ step-pair,
  dup >has-counter @ if dup >index 2@ step-pair, then
  ['] test-equal opposite test-back, ;

: step-in-place ( operand -- )  result! result-low 2@ left-low 2! ;

\ The step is used twice, so it must not be the index itself.
: generate-+loop ( record -- )
  ?still-open pop-one  left-low @ left-high @ or in-zero-page u< 0= if
    spare @ result! copy-left result-low 2@ left-low 2!
  then
  exchange settle-around forbid-growth
  dup >index @ dup step-in-place add,  2 + step-in-place
  left-low @ lda, clc-op byte, adc-op low-bytes, result-low @ sta,
  left-high @ lda, adc-op high-bytes, result-high @ sta,
  bvc-op branch-back, ;

: generate-unloop ( -- )
  open-loop dup >outer @ this-loop !
  >saved @ ?dup if  start-afresh  outer-register swap bounds do i pull, loop  then ;

: generate-end-loop ( record -- )  this-loop ! generate-unloop ;

: push-index ( record -- )  >index 2@ result-low 2! push-result ;
: generate-i ( -- )  open-loop push-index ;

: generate-j ( -- )
  open-loop dup >outer @ dup 0= if -26 throw then
  swap >saved @ 0= if push-index exit then
  spare @ result!  result-low @ pull,
  >index 2 + @ if  ply-op byte, phy-op byte, in-y result-high @ move,  else 0 result-high ! then
  pha-op byte, push-result ;
