\ Counted loops. The index lives in zero page, so `i` is an item that costs nothing.
\
\ A loop that runs no other uses `leaf-loop`. Any other uses `outer-loop`, and keeps what was there
\ on the return stack. After the index come the limit or, in a loop that may step by any amount, a
\ counter that overflows when the index crosses the limit. The loop ends when a pair of those bytes
\ reaches its goal. An index that stays below 256 has the number 0 for its high byte.
\
\   the loop                        register +0  register +2            tested   goal
\   steps by 1 up to a number       index        not used               index    that number
\   steps by 1 up to anything else  index        limit                  index    register +2
\   may step by any amount          index        index - limit + $8000  counter  $8000

require throw-codes.fs

private

\ A loop's fields, after those of `modules/optimizer/structures.fs`. Index and goal are items.
20 constant /record
: >index ( record -- addr )  8 + ;
: >goal ( record -- addr )  12 + ;
\ The bytes saved on the return stack.
: >saved ( record -- addr )  16 + ;
: >has-counter ( record -- addr )  18 + ;

in-zero-page outer-loop + constant outer-register
in-zero-page leaf-loop + constant leaf-register

\ The loop that `unloop` or `exit` has closed, until its end. It serves code that cannot be reached.
variable closed-loop
override : abandon ( -- )  0 closed-loop ! abandon ;

: ?loop ( record -- record )  dup 0= if missing-loop-error throw then ;
: open-loop ( -- record )  this-loop @ dup 0= closed-loop @ and or ?loop ;

\ Push so many bytes of `outer-loop`, the lowest last.
: save-loop, ( bytes -- )  begin ?dup while  1- dup outer-register + lda, pha-op byte,  repeat ;

\ Open a loop again, and those around it, if `unloop` has closed it on this way. Ways that meet then
\ agree, and an `exit` closes it for both. An inner record is the lower, and 0 counts as the highest.
: reopen ( record -- )
  dup 1- this-loop @ 1- u< if
    dup >outer @ recurse  start-afresh  dup >saved @ save-loop,  dup this-loop !
  then drop ;

\ Nearly always it is the open loop already.
override asm reopen ( record -- )
    lda 0,x
    cmp `this-loop`
    bne @differs
    lda 1,x
    cmp `this-loop`+1
    jeq drop
@differs:
    jmp reopen              ; the former `reopen`
end-asm

\ From here to `generate-do`, the limit is the left item and the start is the right one.

\ Whether both are numbers, in order, below 256.
: short-loop? ( -- flag )
  left-high @ right-high @ or 0=  left-low @ immediate-operand? and  right-low @ left-low @ u< and ;

: number-limit? ( -- flag )  left-low @ left-high @ or immediate-operand? ;
: any-step? ( record -- flag )  >facts @ counts-up and 0= ;

\ Give the loop's register, and how many of its bytes to save. A wide loop uses all four.
: choose-register ( wide? record -- wide? register bytes )
  >facts @ is-leaf and if  leaf-register 0  else  outer-register over 2 and 2 +  then ;

\ These fill the second half of the register, and give the goal.
: counter, ( register -- high low )
  right-low @ lda, sec-op byte, left-low @ sbc-op op, dup 2 + sta,
  right-high @ lda, left-high @ sbc-op op, byte-sign eor-op op, 3 + sta,  byte-sign 0 ;
: limit, ( register -- high low )  2 + result! copy-left result-low 2@ ;

\ Copy the start to the result's place, which loses its high byte in a short loop.
: start-index, ( record -- )
  >has-counter @ 0= short-loop? and if  0 result-high !  then  exchange copy-left ;

: generate-do ( record -- )
  >r pop-two settle-around                                      \ R: record
  this-loop @ r@ >outer !  r@ this-loop !
  r@ any-step? dup r@ >has-counter !  number-limit? 0= or       \ wide?
  r@ choose-register  dup r@ >saved ! save-loop,  >r            \ R: record register
  if  this-loop @ >has-counter @ if r@ counter, else r@ limit, then  else left-low 2@ then
  this-loop @ >goal 2!
  r> result!  r@ start-index,  result-low 2@ r> >index 2!  new-run ;

: counter-item ( record -- high low )  >index @ 3 + dup 1- ;

\ Make the pair that a loop tests the left item, and its goal the right one.
: loop-test ( record -- )
  dup >goal 2@ right-low 2!
  dup >has-counter @ if counter-item else >index 2@ then  left-low 2! ;

: generate-?do ( record -- )  this-loop @ loop-test ['] test-equal 0 test-ahead, ;

\ Add one to a pair of bytes, or to the low one alone if the high one is the number 0.
: step-pair, ( high low -- )  over if swap increment, else nip inc-op op, then ;

\ A loop has a counter here if its start was generated before this was in the queue.
: generate-loop ( record -- )
  dup reopen settle  dup loop-test  left-low 2@ step-pair,
  dup >has-counter @ if dup >index 2@ step-pair, then
  ['] test-equal opposite test-back, ;

\ Make the cell at an operand both the left item and the result.
: step-in-place ( operand -- )  result! result-low 2@ left-low 2! ;

\ The step is used twice, so it must not be the index itself. Unless it is a number or on the stack,
\ it is copied to a temporary.
: pin-step ( -- )
  left-low @ left-high @ or in-zero-page u< 0= if
    spare @ result! copy-left result-low 2@ left-low 2!
  then ;

\ Unlike `add,` this takes no short cut, so V tells of an overflow.
: full-add, ( -- )
  left-low @ lda, clc-op byte, adc-op low-bytes, result-low @ sta,
  left-high @ lda, adc-op high-bytes, result-high @ sta, ;

: generate-+loop ( record -- )
  dup reopen pop-one pin-step  exchange settle-around forbid-growth
  dup >index @ dup step-in-place add,           \ the index
  2 + step-in-place full-add,                   \ the counter
  bvc-op branch-back, ;

: close-loop ( record -- )
  dup closed-loop !  dup >outer @ this-loop !
  >saved @ ?dup if  start-afresh  outer-register swap bounds do i pull, loop  then ;

: close-loops ( -- )  begin this-loop @ ?dup while close-loop repeat ;

\ A loop that has just been closed cannot go round again.
: generate-unloop ( -- )  next-token loop-token <> open-loop and ?loop close-loop ;
: generate-end-loop ( record -- )  close-loop  0 closed-loop ! ;

[module] locals [if]
\ The loops are closed before the locals come off the return stack. No record stands for them all.
override : close-loops, ( -- )  #bound @ if  0 end-loop-token control,  then ;
override : generate-end-loop ( record -- )  ?dup if generate-end-loop else close-loops then ;
[then]

: push-index ( record -- )  >index 2@ result-low 2! push-result ;
: generate-i ( -- )  open-loop push-index ;

\ Copy a loop's index from the top of the return stack, where the loop within it has saved it.
\
\   pla  sta low   ply  phy  sty high   pha
: saved-index, ( record -- )
  spare @ result!  result-low @ pull,
  >index 2 + @ if  ply-op byte, phy-op byte, in-y result-high @ move,  else 0 result-high ! then
  pha-op byte, ;

: generate-j ( -- )
  open-loop dup >outer @ this-loop @ 0= if drop dup then ?loop          \ inner outer
  swap >saved @ 0= if push-index exit then
  saved-index, push-result ;
