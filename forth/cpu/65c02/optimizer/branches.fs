\ Comparisons and branches. A comparison ends in a condition, the opcode of the branch that is taken
\ if it is true. Only when no `if` follows does that become a flag.
\
\ A test is a word that lays down a comparison of the left item with the right one, and gives its
\ condition. A sense is 0 to branch if the test is true, or `opposite` to branch if it is false.

private

\ What a forward jump knew of the depth and its growth, and its copy of the picture. These follow
\ the fields of `modules/optimizer/structures.fs`.
: >depths ( record -- addr )  8 + ;
: >picture ( record -- addr )  12 + ;

\ A test for equality leaves early when the low bytes differ. This is that branch's operand, or 0.
variable early-branch

: land-early ( target -- )  early-branch @ ?dup if  swap land  0 early-branch !  else drop then ;

\ The low byte tells alone if the high one is the number 0, or is the same operand.
: test-zero ( -- condition )
  left-high @ dup 0= over left-low @ = or if  drop left-low @ lda,
  else  lda, left-low @ ora-op op,  then  beq-op ;

\ A byte need not be compared with 0, as loading it sets Z.
: equal-low, ( -- )  left-low @ lda, right-low @ if cmp-op low-bytes, then ;
: equal-high, ( -- )  left-high @ lda, right-high @ if cmp-op high-bytes, then ;

: test-equal ( -- condition )
  right-low @ in-a? if exchange then  number-last
  right-low @ right-high @ or if
    equal-low,  left-high @ right-high @ <> if  bne-op skip, early-branch !  equal-high,  then
    beq-op
  else test-zero then ;

\ Compare the low bytes if they can matter, load the high one, and give the opcode for that.
: test-low ( -- opcode )
  right-low @ if  left-low @ lda, cmp-op low-bytes, sbc-op  else cmp-op then  left-high @ lda, ;

: test-below ( -- condition )
  left-high @ right-high @ = if  left-low @ lda, cmp-op low-bytes,  else test-low high-bytes, then
  bcc-op ;

\ Whether both high bytes are numbers that have no sign.
: both-positive? ( -- flag )  left-high @ right-high @ or byte-sign u< ;

\ Flipping both signs makes the comparison unsigned.
: test-less-number ( -- condition )
  test-low  byte-sign eor-op op,  right-high @ byte-sign xor swap op,  bcc-op ;

\ The sign of the difference tells, once it is flipped after an overflow.
: test-difference ( -- condition )
  left-low @ lda, cmp-op low-bytes,  left-high @ lda, sbc-op high-bytes,
  2 bvc-op short,  byte-sign eor-op op,  bmi-op ;

: test-less ( -- condition )
  right-low @ right-high @ or 0= if  left-high @ lda, bmi-op exit  then
  both-positive? if test-below exit then
  right-high @ immediate-operand? if test-less-number exit then
  test-difference ;

\ Lay down a branch. The early one joins it, and is taken again if it has to be; but it goes
\ straight past a `beq`.
: branch, ( offset condition -- )  dup beq-op = 2 and dp @ + land-early  short, ;

\ The opposite branch over a `jmp`.
: far-branch, ( addr condition -- )
  dup bra-op = if drop else  opposite xor /jump swap branch,  then  jmp-op long, ;

\ Give the offset for a branch that is laid down next.
: offset-to ( addr -- n )  dp @ 2 + - ;

\ Where the condition is `bne`, the early branch goes straight to addr too.
: near-back, ( condition addr offset -- )
  >r over bne-op = if land-early else drop then  r> swap branch, ;

: branch-back, ( record condition -- )
  swap >address @ past-check
  dup offset-to dup -129 > if near-back, else  drop swap far-branch,  then  new-run ;

\ So many bytes of the queue rarely make more code than a branch can cross.
36 constant short-reach

\ Whether a forward jump's `then` is in the queue, and close enough to try a short branch.
: looks-near? ( record -- flag )
  >facts @ dup cursor @ - short-reach < and  long-branches @ 0= and ;

\ Keep all that is known here, for `resume`.
: keep-state ( record -- )
  this-loop @ over >outer !  growth @ known-depth @ 2 pick >depths 2!
  /picture borrow dup false copy-picture  swap >picture ! ;

: branch-ahead, ( record condition -- )
  over looks-near? if  0 swap branch, 1  else  0 swap far-branch, 2  then   \ the operand's size
  dp @ swap - over >address !  keep-state new-run ;

\ A short branch that does not reach has the queue generated again.
: land-short ( addr -- )  dp @ over - 128 > too-far @ or too-far !  land-here ;

: land-jump ( record -- )  >address @ dup 1- c@ jmp-op = if  dp @ swap !  else land-short then ;

\ Forget what holds only for the way that fell through to here.
: arrive ( -- )  0 nesting-checked c!  0 in-pointer !  0 dead-end c!  new-run ;

\ Go on from a forward jump, with all that was known there.
: resume ( record -- )
  dup land-jump  dup >outer @ this-loop !  dup >depths 2@ known-depth ! growth !
  >picture @ true copy-picture  arrive ;

\ Land the skip whose operand is at addr. If it skips nothing it is taken back, and the jump lands
\ in its place.
: end-skip ( record addr -- )
  dup 1+ dp @ = if  1- dp ! land-jump new-run  else  land-here drop  then ;

\ Where two ways meet, each settles its own picture; the first skips the second's code, if any.
\
\       settle the way that falls through    bra meet
\   jump lands:  settle the jump's picture
\   meet:
: generate-then ( record -- )
  dup >address @ 0= if drop exit then           \ the jump became an exit, or was never reached
  dead-end c@ if resume exit then
  dup >outer @ reopen start-afresh  known-depth @ >r growth @ >r this-loop @ >r
  bra-op skip, over resume r> reopen start-afresh  end-skip
  r> growth @ max growth !  r> known-depth @ min known-depth ! ;     \ the worse of the two ways

: generate-begin ( record -- )  settle  dp @ swap >address !  assume-nothing arrive ;
: generate-again ( record -- )  settle bra-op branch-back, unreachable ;

: leads-to-exit? ( record -- flag )  >facts @ dup queue + c@ exit-token = and ;

\ A jump to an exit is an exit, and one that follows an exit is left out.
: generate-ahead ( record -- )
  0 over >address !  dead-end c@ if drop exit then
  dup leads-to-exit? if drop generate-exit exit then
  start-afresh bra-op branch-ahead, unreachable ;

\ The bytes of a picture of six items. Settling a larger one could be too long to skip.
28 constant /portable-picture

\ A forward branch takes the picture with it, if that is small enough.
: test-ahead, ( record test sense -- )
  >r /picture /portable-picture > if settle-around limit-growth then
  execute r> xor branch-ahead, ;
: test-back, ( record test sense -- )
  >r settle-around forbid-growth  execute r> xor branch-back, ;

\ `pop-one` leaves 0 on the right, so these branch if the flag equals that.
: generate-if ( record -- )  pop-one ['] test-equal 0 test-ahead, ;
: generate-until ( record -- )  pop-one ['] test-equal 0 test-back, ;

\ Both halves of a flag are one byte. The offsets step over instructions of two bytes.
\
\   branch true   lda #0   bra store   true: lda #255   store: sta
: flag, ( condition -- )
  4 swap branch,  0 lda-op op,  2 bra-op short,  255 lda-op op,
  result-low @ dup sta, result-high ! push-result ;

\ Take any `0=` that comes next, turning the sense about. In the queue it is `0 =`.
: take-negations ( sense1 -- sense2 )
  begin  later-token =-token = while  next-token literal-token = next-operand 0= and while
    skip-token skip-token opposite xor
  repeat then ;

\ `if` and `until` branch on a false flag, so the sense starts as `opposite`.
: generate-test ( test -- )
  pop-two opposite take-negations
  next-token if-token = if  next-operand -rot skip-token test-ahead, exit  then
  next-token until-token = if  next-operand -rot skip-token test-back, exit  then
  >r execute r> xor opposite xor  forget-operands choose-result flag, ;

: generate-= ( -- )  ['] test-equal generate-test ;
: generate-< ( -- )  ['] test-less generate-test ;
: generate-u< ( -- )  ['] test-below generate-test ;

\ These put the left item in the result's place, and may branch over code that changes it there.
: result-is-left ( -- )
  choose-result in-place? 0= if spare @ result! then  copy-left  result-low 2@ left-low 2! ;
: rejoin ( addr -- )  land-here  0 a-known c!  push-result ;

\ A negative item is subtracted from the 0 that `pop-one` has left on the right.
: generate-abs ( -- )
  pop-one result-is-left  left-high @ lda, bpl-op skip,  exchange sbc-op sec-op sum,  rejoin ;

\ The right item replaces the left one, unless the branch on "less" is taken.
: generate-choice ( sense -- )
  pop-two number-last result-is-left  test-less xor skip,  exchange copy-left rejoin ;
: generate-min ( -- )  0 generate-choice ;
: generate-max ( -- )  opposite generate-choice ;

\ Only the way on which the item is not zero has it: the branch if a `0=` has turned the sense
\ about, and otherwise the way that falls through.
: ?dup-if, ( sense -- )
  pop-one  dup if push-left then
  next-operand skip-token ['] test-zero 2 pick test-ahead,
  if pop-left else push-left then ;

\ With no `if` to follow, any `0=` is put back and `?dup` is a call.
: generate-?dup ( -- )
  0 pin  cursor @  0 take-negations
  next-token if-token = if  nip ?dup-if,
  else  drop cursor !  ['] ?dup generate-tainted-call  then ;
