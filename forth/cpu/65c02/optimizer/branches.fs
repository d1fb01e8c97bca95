\ Comparisons and branches. A comparison ends in a condition, the opcode of the branch that is taken
\ if it is true. Only when no `if` follows does that become a flag.

private

\ What a forward jump knew of the depth and its growth, and its copy of the picture.
: >depths ( record -- addr )  8 + ;
: >picture ( record -- addr )  12 + ;

\ A test for equality leaves early when the low bytes differ. This is that branch's operand, or 0.
variable early-branch

: land-early ( target -- )  early-branch @ ?dup if  swap land  0 early-branch !  else drop then ;

: test-zero ( -- condition )
  left-high @ dup 0= over left-low @ = or if  drop left-low @ lda,
  else  lda, left-low @ ora-op op,  then  beq-op ;

: test-equal ( -- condition )
  right-low @ in-a? if exchange then  number-last
  right-low @ right-high @ or if
    left-low @ lda, right-low @ if cmp-op low-bytes, then
    left-high @ right-high @ <> if
      bne-op skip, early-branch !  left-high @ lda,  right-high @ if cmp-op high-bytes, then
    then  beq-op
  else test-zero then ;

\ Compare the low bytes if they can matter, load the high one, and give the opcode for that.
: test-low ( -- opcode )
  right-low @ if  left-low @ lda, cmp-op low-bytes, sbc-op  else cmp-op then  left-high @ lda, ;

: test-below ( -- condition )
  left-high @ right-high @ = if  left-low @ lda, cmp-op low-bytes,  else test-low high-bytes, then
  bcc-op ;

\ Flipping both signs makes the comparison unsigned.
: test-less ( -- condition )
  right-low @ right-high @ or 0= if  left-high @ lda, bmi-op exit  then
  left-high @ right-high @ or 128 u< if test-below exit then
  right-high @ immediate-operand? if
    test-low  $80 eor-op op,  right-high @ $80 xor swap op,  bcc-op exit
  then
  left-low @ lda, cmp-op low-bytes,  left-high @ lda, sbc-op high-bytes,
  2 bvc-op short,  $80 eor-op op,  bmi-op ;

\ Lay down a branch. The early one joins it, and is taken again if it has to be; but it goes
\ straight past a `beq`.
: branch, ( offset condition -- )  dup beq-op = 2 and dp @ + land-early  short, ;

: far-branch, ( addr condition -- )
  dup bra-op = if drop else  opposite xor 3 swap branch,  then  jmp-op long, ;

: branch-back, ( record condition -- )
  swap >address @ past-check  dup dp @ 2 + - dup -129 > if
    >r over bne-op = if land-early else drop then  r> swap branch,
  else drop swap far-branch, then  new-run ;

\ So many bytes of the queue rarely make more code than a branch can cross.
36 constant short-reach

: branch-ahead, ( record condition -- )
  over >facts @ dup cursor @ - short-reach < and long-branches @ 0= and
  if  0 swap branch, 1  else  0 swap far-branch, 2  then
  dp @ swap - over >address !  this-loop @ over >outer !
  growth @ known-depth @ 2 pick >depths 2!
  /picture borrow dup false copy-picture  swap >picture !  new-run ;

: land-jump ( record -- )
  >address @ dup 1- c@ jmp-op = if  dp @ swap !  else
    dp @ over - 128 > too-far @ or too-far !  land-here
  then ;

: arrive ( -- )  0 nesting-checked !  0 in-pointer !  0 dead-end !  new-run ;

\ Go on from a forward jump, with all that was known there.
: resume ( record -- )
  dup land-jump  dup >outer @ this-loop !  dup >depths 2@ known-depth ! growth !
  >picture @ true copy-picture  arrive ;

\ Where two ways meet, each settles its own picture; the first skips the second's code, if any.
: generate-then ( record -- )
  dup >address @ 0= if drop exit then
  dead-end @ if resume exit then
  start-afresh  known-depth @ >r growth @ >r
  bra-op skip, over resume start-afresh
  dup 1+ dp @ = if  1- dp ! land-jump new-run  else  land-here drop  then
  r> growth @ max growth !  r> known-depth @ min known-depth ! ;

: generate-begin ( record -- )  settle  dp @ swap >address !  assume-nothing arrive ;
: generate-again ( record -- )  settle bra-op branch-back, unreachable ;

\ A jump to an exit is an exit.
: generate-ahead ( record -- )
  dup >facts @ dup queue + c@ exit-token = and if  0 swap >address ! generate-exit exit  then
  start-afresh bra-op branch-ahead, unreachable ;

\ The test is an xt that gives a condition; sense is 0, or `opposite` to branch if it is false.
\ A forward branch takes the picture with it, unless settling it could be too long to skip.
: test-ahead, ( record test sense -- )
  >r /picture 28 > if settle-around limit-growth then  execute r> xor branch-ahead, ;
: test-back, ( record test sense -- )
  >r settle-around forbid-growth  execute r> xor branch-back, ;

: generate-if ( record -- )  pop-one ['] test-equal 0 test-ahead, ;
: generate-until ( record -- )  pop-one ['] test-equal 0 test-back, ;

: flag, ( condition -- )
  4 swap branch,  0 lda-op op,  2 bra-op short,  255 lda-op op,
  result-low @ dup sta, result-high ! push-result ;

\ Take any `0=` that comes next, turning the sense about.
: take-negations ( sense1 -- sense2 )
  begin  later-token =-token = while  next-token literal-token = next-operand 0= and while
    skip-token skip-token opposite xor
  repeat then ;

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

: generate-abs ( -- )
  pop-one result-is-left  left-high @ lda, bpl-op skip,  exchange sbc-op sec-op sum,  rejoin ;

: generate-choice ( sense -- )
  pop-two number-last result-is-left  test-less xor skip,  exchange copy-left rejoin ;
: generate-min ( -- )  0 generate-choice ;
: generate-max ( -- )  opposite generate-choice ;

\ Before an `if`, only the way on which it is not zero has the item.
: generate-?dup ( -- )
  0 pin  cursor @  0 take-negations  next-token if-token = if
    nip pop-one  dup if push-left then
    next-operand skip-token ['] test-zero 2 pick test-ahead,
    if pop-left else push-left then
  else drop cursor !  ['] ?dup generate-tainted-call  then ;
