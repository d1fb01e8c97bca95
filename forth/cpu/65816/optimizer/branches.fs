\ Comparisons and branches. A comparison ends in a condition, the opcode of the branch that is taken
\ if it is true. Only when no `if` follows does that become a flag.
\
\ A branch does not settle the picture. Both ways carry it on, and settle it where they meet.

private

/picture 8 + constant /record
: >picture ( record -- addr )  8 + ;
: save-picture ( addr -- )  return-items swap /picture cmove ;
: restore-picture ( addr -- )  return-items /picture cmove new-run ;

\ The picture of the way that goes on, while the other is being settled.
/picture reserve onward-picture

: compare, ( -- )
  right-number  left @ in-y = and  a-copy @ in-y <> and
  if cpy-op long, else  drop fetch-left cmp-op with-right,  then ;

\ The same for N and Z alone, which a load or a result has set for a comparison with 0.
: compare-signs, ( -- )
  right-number swap 0= and if
    a-busy? 0= if fetch-left then  left @ in-a? flags-at @ dp @ = and if exit then
  then compare, ;

: test-equal ( swapped? -- condition )  drop compare-signs, beq-op ;

\ With the sides changed, subtracting one more gives the opposite answer.
: borrow, ( swapped? -- sense )  dup if clc-op else sec-op then byte,  opposite and ;

: test-below ( swapped? -- condition )
  dup if  take-left borrow, sbc-op with-right,  else compare, then  bcc-op xor ;

\ Flipping both signs makes the comparison unsigned.
: test-less ( swapped? -- condition )
  right-number if
    2dup or 0= if  2drop compare-signs, bmi-op exit  then
    take-left $8000 eor-op immediate,  $8000 xor
    over if  swap borrow, swap sbc-op  else cmp-op then  immediate, bcc-op xor
  else
    drop take-left borrow, sbc-op with-right,
    3 bvc-op short,  $8000 eor-op immediate,  bmi-op xor
  then ;

\ These enclose code that runs only on the condition, and may change the picture.
: detour, ( condition -- addr )  opposite xor skip,  onward-picture save-picture ;
: end-detour ( addr -- )  land  onward-picture restore-picture ;
\ Take back the branch whose offset is at addr, if it would skip nothing.
: retracted? ( addr -- flag )  1+ dp @ = dup if -2 dp +! then ;

\ So many bytes of the queue rarely make more code than a branch can cross.
48 constant short-reach

: near? ( record -- flag )  >facts @ dup cursor @ - short-reach < and  long-branches @ 0= and ;
: departed ( record addr -- )  over >address !  >picture save-picture new-run ;
: jump-ahead, ( record -- )  0 jmp-op long,  dp @ 2 - departed ;

: branch-ahead, ( record condition -- )
  over near? if  skip, departed  else  detour, swap settle-within jump-ahead, end-detour  then ;

: generate-ahead ( record -- )
  settle-within  dup near? if  bra-op skip, departed  else jump-ahead, then  unreachable ;

\ Give where a backward branch goes, and whether it reaches.
: back-to ( record -- addr flag )  >address @ past-check dup reaches? ;
: jump-back, ( record -- )  back-to if bra-op short-back, else jmp-op long, then ;

: generate-again ( record -- )  settle jump-back, unreachable ;

: branch-back, ( record condition -- )
  dup detour, >r settle
  over back-to if
    r@ retracted? if  swap short-back, r> 2drop new-run exit  then
  then 2drop  jump-back, r> end-detour ;

: arrive ( record -- )  dup >address @ land  >picture restore-picture  0 nesting-checked ! ;

\ The way that falls through is settled first, and jumps over the settling of the other.
: generate-then ( record -- )
  dp @ dead-at @ = if arrive exit then
  settle-within  a-copy @ >r  known-depth 2@ >r >r
  bra-op skip, over arrive settle-within
  dup retracted? if drop >address @ else nip then land  new-run
  r> growth @ max growth !  r> known-depth @ min known-depth !  r> a-copy @ and a-copy ! ;

: flag, ( condition -- )
  5 swap short,  0 lda-op immediate,  3 bra-op short,  -1 lda-op immediate, computed ;

\ Take any `0=` that comes next, turning the condition about.
: take-negations ( sense1 -- sense2 )
  begin  later-token =-token = while  next-token literal-token = next-operand 0= and while
    skip-token skip-token opposite xor
  repeat then ;

\ A is freed for a flag before the test, as that may change N and Z.
: generate-test ( test -- )
  pop-ordered swap  0 take-negations >r
  next-token dup if-token = swap until-token = or if
    execute r> xor opposite xor  next-operand swap  next-token skip-token
    if-token = if branch-ahead, else branch-back, then
  else  take-left in-a left !  execute r> xor flag,  then ;

: generate-= ( -- )  ['] test-equal generate-test ;
: generate-< ( -- )  ['] test-less generate-test ;
: generate-u< ( -- )  ['] test-below generate-test ;

: test-false ( -- condition )  pop-left  zero-place in-queue operand! right !  0 test-equal ;
: generate-if ( record -- )  test-false branch-ahead, ;
: generate-until ( record -- )  test-false branch-back, ;
