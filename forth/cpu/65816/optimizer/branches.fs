\ Comparisons and branches. A comparison ends in a condition, the opcode of the branch that is taken
\ if it is true. Only when no `if` follows does that become a flag.
\
\ A branch does not settle the picture. Both ways carry it on, and settle it where they meet.
\
\ A test is told whether `pop-ordered` has made its items change sides. A sense is 0 or `opposite`,
\ and is applied to a condition by `xor`.

private

\ A forward branch keeps its picture after the shared part of its record.
8 constant picture-field
picture-field /picture + constant /record
: >picture ( record -- addr )  picture-field + ;
: save-picture ( addr -- )  return-items swap /picture cmove ;
: restore-picture ( addr -- )  return-items /picture cmove new-run ;

\ The picture of the way that goes on, while the other is being settled.
/picture reserve onward-picture

\ Set the flags by left - right. Y is compared with a number where it is, unless A has a copy.
: compare, ( -- )
  right-number  left @ in-y = and  a-copy @ in-y <> and
  if cpy-op long, else  drop fetch-left cmp-op with-right,  then ;

: right-zero? ( -- flag )  right-number swap 0= and ;
: flags-show-left? ( -- flag )  left @ in-a?  flags-at @ dp @ = and ;

\ The same for N and Z alone, which a load or a result has set for a comparison with 0.
: compare-signs, ( -- )
  right-zero? if  a-busy? 0= if fetch-left then  flags-show-left? if exit then  then  compare, ;

: test-equal ( swapped? -- condition )  drop compare-signs, beq-op ;

\ With the sides changed, subtracting one more gives the opposite answer.
: borrow, ( swapped? -- sense )  dup if clc-op else sec-op then byte,  opposite and ;

: test-below ( swapped? -- condition )
  dup if  take-left borrow, sbc-op with-right,  else compare, then  bcc-op xor ;

\ Flipping both signs makes the comparison unsigned. A false flag serves as the sense 0.
: less-than-number ( swapped? n -- condition )
  take-left sign-bit eor-op immediate,  sign-bit xor
  over if  swap borrow, swap sbc-op  else cmp-op then  immediate, bcc-op xor ;

\ The sign of the difference answers, once it is corrected for an overflow.
: less-than-item ( swapped? -- condition )
  take-left borrow, sbc-op with-right,
  /immediate bvc-op short,  sign-bit eor-op immediate,  bmi-op xor ;

\ `0 <` needs only the sign.
: test-less ( swapped? -- condition )
  right-number if
    2dup or 0= if  2drop compare-signs, bmi-op exit  then  less-than-number
  else  drop less-than-item  then ;

\ These enclose code that runs only on the condition, and may change the picture.
: detour, ( condition -- addr )  opposite xor skip,  onward-picture save-picture ;
: end-detour ( addr -- )  land  onward-picture restore-picture ;
\ Take back the branch whose offset is at addr, if it would skip nothing.
: retracted? ( addr -- flag )  1+ dp @ = dup if [ /branch negate ] literal dp +! then ;

\ So many bytes of the queue rarely make more code than a branch can cross.
48 constant short-reach

\ Guess whether a branch will reach the `then` of this record.
: near? ( record -- flag )  >facts @ dup cursor @ - short-reach < and  long-branches @ 0= and ;
\ Note a forward branch or jump, whose operand is at addr, and the picture that it takes along.
: departed ( record addr -- )  over >address !  >picture save-picture new-run ;
: jump-ahead, ( record -- )  0 jmp-op long,  dp @ 2 - departed ;

\ A far branch goes round a jump, and settles the picture on the way to that.
: branch-ahead, ( record condition -- )
  over near? if  skip, departed  else  detour, swap settle-within jump-ahead, end-detour  then ;

: generate-ahead ( record -- )
  settle-within  dup near? if  bra-op skip, departed  else jump-ahead, then  unreachable ;

\ Give where a backward branch goes, and whether it reaches.
: back-to ( record -- addr flag )  >address @ past-check dup reaches? ;
: jump-back, ( record -- )  back-to if bra-op short-back, else jmp-op long, then ;

: generate-again ( record -- )  settle jump-back, unreachable ;

\ Go back on the condition, settling the picture on that way alone. If settling takes no code and
\ the loop is short, the detour is taken back and one branch does it all.
: branch-back, ( record condition -- )
  dup detour, >r settle
  over back-to if
    r@ retracted? if  swap short-back, r> 2drop new-run exit  then
  then 2drop  jump-back, r> end-detour ;

\ Go on with the way that comes by a forward branch.
: arrive ( record -- )  dup >address @ land  >picture restore-picture  0 nesting-checked ! ;

\ Settle the way that comes by the branch, behind a `bra` for the way that falls through. If that
\ takes no code, the `bra` is taken back and the branch lands again.
: join-ways, ( record -- )
  bra-op skip, over arrive settle-within
  dup retracted? if drop >address @ else nip then land  new-run ;

\ Where two ways meet, only what is true of both is known. A is a copy of Y or of nothing by then.
: meet-growth ( bytes -- )  growth @ max growth ! ;
: meet-depth ( bytes -- )  known-depth @ min known-depth ! ;
: meet-copy ( operand -- )  a-copy @ and a-copy ! ;

: dead-here? ( -- flag )  dp @ dead-at @ = ;

: generate-then ( record -- )
  dead-here? if arrive exit then
  settle-within  a-copy @ >r  known-depth 2@ >r >r
  join-ways,  r> meet-growth  r> meet-depth  r> meet-copy ;

: flag, ( condition -- )
  [ /immediate /branch + ] literal swap short,  0 lda-op immediate,
  /immediate bra-op short,  -1 lda-op immediate,  computed ;

\ Take any `0=` that comes next, turning the condition about. The queue has it as `0 =`.
: take-negations ( sense1 -- sense2 )
  begin  later-token =-token = while  next-token literal-token = next-operand 0= and while
    skip-token skip-token opposite xor
  repeat then ;

: branch-next? ( -- flag )  next-token dup if-token = swap until-token = or ;

\ Take the `if` or `until` that comes next. Both branch when the condition is false.
: take-branch, ( condition -- )
  opposite xor  next-operand swap  next-token skip-token
  if-token = if branch-ahead, else branch-back, then ;

\ xt is a test. A is freed for a flag before the test, as freeing it may change N and Z.
: generate-test ( xt -- )
  pop-ordered swap  0 take-negations >r
  branch-next? if  execute r> xor take-branch,
  else  take-left in-a left !  execute r> xor flag,  then ;

: generate-= ( -- )  ['] test-equal generate-test ;
: generate-< ( -- )  ['] test-less generate-test ;
: generate-u< ( -- )  ['] test-below generate-test ;

\ Take the top item, and compare it with 0.
: test-false ( -- condition )  pop-left  zero-place in-queue operand! right !  0 test-equal ;
: generate-if ( record -- )  test-false branch-ahead, ;
: generate-until ( record -- )  test-false branch-back, ;
