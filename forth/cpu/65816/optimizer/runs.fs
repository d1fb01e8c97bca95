\ Straight runs of code, and their depth checks.
\
\ A run checks once, at its start, for all the cells that it takes. The check is put in when the
\ first is taken, and raised for later ones. A jump or call that knows enough goes in past it.

private

variable run-start
\ The operand of this run's check, or 0.
variable run-check
\ Whether the return stack has been checked on the way here.
variable nesting-checked
\ The value of `dp` just after a jump, where no code can run.
variable dead-at

\ The newest call of `stack-fault`. A later check branches back to it.
variable fault-call

: new-run ( -- )  dp @ run-start !  0 run-check !  0 flags-at !  0 dead-at ! ;
: assume-nothing ( -- )  a-copy 6 0 fill  new-run ;
: unreachable ( -- )  assume-nothing  dp @ dead-at ! ;

\ Call xt unless the branch is taken.
: unless, ( xt opcode -- )  3 swap short, jsr-op long, ;

\ Tell whether a branch from here reaches back to addr.
: reaches? ( addr -- flag )  dp @ swap - 127 u< ;
: short-back, ( addr opcode -- )  byte,  dp @ - 1- byte, ;

\ Compare X with a number. The stack is at fault if the branch is then taken.
: check, ( branch x -- )
  cpx-op long,  fault-call @ reaches? if  fault-call @ swap short-back,  else
    dp @ 2 + fault-call !  ['] stack-fault swap opposite xor unless,
  then ;

\ The run's code so far waits past the eight bytes that a check may need.
: insert-check ( -- )
  run-start @ dup 1+ run-check !  dp @ over - >r  8 allot
  dup 8 + 2dup r@ move  swap dp !  bcs-op 0 check,  r> bytes,  0 flags-at ! ;

: require-depth ( bytes -- )
  dup known-depth @ > uf-strip @ 0= and if
    run-check @ 0= if insert-check then
    dup known-depth !  [ dsp0 1+ ] literal over - run-check @ !
  then drop ;

\ Tell whether the stack may have grown by more than this, and needs a check.
: grown? ( bytes -- flag )  growth @ < uf-strip @ 0= and ;
: limit-growth ( bytes -- )  grown? if  bcc-op stack-limit check,  0 growth ! new-run  then ;

\ X has gone up by this many bytes, or down if negative.
: shrank ( bytes -- )  negate dup known-depth +! growth +! ;

\ Step over a check at addr that is sure to pass. It calls `stack-fault`, or branches to a call.
: past-check ( addr1 -- addr2 )
  dup dp @ <>  over c@ cpx-op = and  over 1+ @ known-depth @ + dsp0 > and if
    dup 3 + count swap c@ swap bcc-op = if  drop 8 6  else  250 - 5 swap  then
    2 pick + @ ['] stack-fault = and +
  then ;
