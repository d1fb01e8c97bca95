\ Straight runs of code, their depth checks, and the calls that end them.
\
\ A run checks once, at its start, for all the cells that it takes. The check is put in when the
\ first is taken, and raised for later ones. What is known of the depth carries over to the next
\ run, and a jump or call that knows enough goes in past the check.

private

variable run-start
\ The operand of this run's check, or 0.
variable run-check
\ Bytes by which the stack may have grown past the last check for overflow.
variable growth
\ Whether the return stack has been checked on the way here.
variable nesting-checked

7 constant /check
\ Stands for any depth where no code can run, and keeps counts small.
120 constant plenty

: new-run ( -- )  dp @ run-start !  0 run-check !  0 in-pointer !  0 a-known c! ;
: assume-nothing ( -- )  0 known-depth !  0 growth !  new-run ;
: unreachable ( -- )  plenty known-depth !  plenty negate growth !  new-run ;

: start-generating ( -- )
  middle dup low-entry c! high-entry c!  0 home c!
  0 nesting-checked !  0 displacement !  0 early-branch !  assume-nothing ;

\ Call xt unless the branch is taken.
: unless, ( xt opcode -- )  3 swap short, jsr-op long, ;

: underflow-check, ( -- )  0 cpx-op op,  ['] underflow bcc-op unless, ;

: insert-check ( -- )
  dp @ underflow-check,  run-start @ tuck - ?dup if
    over dup /check + rot move  dp @ over dp ! underflow-check, dp !
  then  1+ run-check ! ;

: require-depth ( bytes -- )
  dup known-depth !  uf-strip @ if drop exit then
  run-check @ 0= if insert-check then  dsp0 1+ swap - run-check @ c! ;

\ Check for overflow if the stack may have grown by more than this.
: limit-growth ( bytes -- )
  growth @ < if
    uf-strip @ 0= if  stack-limit cpx-op op,  ['] overflow bcs-op unless,  then  0 growth !
  then ;

: shrank ( bytes -- )  known-depth @ over - plenty min known-depth !  negate growth +! ;

: move-x, ( bytes -- )
  dup shrank  dup abs 4 > if
    txa-op byte, clc-op byte,  255 and adc-op op,  tax-op byte,
  else
    dup 0< if dex-op else inx-op then  swap abs 0 do dup byte, loop drop
  then ;

\ Settle the picture, keeping the left and right items.
: settle-around ( -- )  place-items ?dup if move-x, then ;
\ Settle it for code that knows nothing of it.
: settle ( -- )  forget-operands settle-around  0 limit-growth ;
\ Settle it within a definition, where the stack's margin takes a little growth.
: settle-within ( -- )  forget-operands settle-around  4 limit-growth ;
: start-afresh ( -- )  settle-within new-run ;

\ Step over a check at addr that is sure to pass.
: past-check ( addr1 -- addr2 )
  dup 5 + @ ['] underflow = if
    dup 2 + @ $0390 =  over dp @ <> and
    over 1+ c@ known-depth @ + dsp0 > and  /check and +
  then ;

: generate-tainted-call ( xt -- )  settle  past-check jsr-op long,  assume-nothing ;

: generate-call ( xt -- )
  next-token exit-token = if  skip-token settle past-check jmp-op long, unreachable
  else generate-tainted-call then ;

: generate-exit ( -- )  settle rts-op byte, unreachable ;

: generate-recurse ( xt -- )
  settle nesting-checked @ 0= if
    txa-op byte, tsx-op byte,  return-reserve cpx-op op,  tax-op byte,
    ['] too-deep bcs-op unless,  -1 nesting-checked !
  then generate-tainted-call ;

\ Call a primitive, past its own check; the picture has its inputs, and it drops so many bytes.
: call-primitive ( xt bytes -- )
  >r settle-within  3 + jsr-op long,  r> shrank new-run ;

: call-on-two ( xt bytes -- )  push-left push-right call-primitive ;

asm call-pointer
    txa
    tsx
    cpx #`return-reserve`
    tax
    jcc `too-deep`
    jmp (ptr2)
end-asm

: generate-execute ( -- )
  pop-one  in-zero-page ptr2 + result! copy-left  ['] call-pointer generate-tainted-call ;
