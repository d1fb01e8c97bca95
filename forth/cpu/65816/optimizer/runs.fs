\ Straight runs of code, and their depth checks.
\
\ A run checks once, at its start, for all the cells that it takes. The check is put in when the
\ first is taken, and raised for later ones. A jump or call that knows enough goes in past it.
\
\ A check has one of two forms:
\
\   cpx #n  bcc *+5  jsr stack-fault      long
\   cpx #n  bcs (such a `jsr`, nearby)    short
\
\ A check for overflow has the opposite branches.

private

/immediate /branch + constant /short-check
/short-check /jsr + constant /long-check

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
: assume-nothing ( -- )  a-copy /assumptions 0 fill  new-run ;
: unreachable ( -- )  assume-nothing  dp @ dead-at ! ;

\ Call xt unless the branch is taken.
: unless, ( xt opcode -- )  /jsr swap short, jsr-op long, ;

\ Tell whether a branch from here reaches back to addr.
: reaches? ( addr -- flag )  dp @ swap - branch-reach u< ;
: short-back, ( addr opcode -- )  byte,  dp @ - 1- byte, ;

: branch-to-fault, ( branch -- )  fault-call @ swap short-back, ;
: call-fault, ( branch -- )  dp @ /branch + fault-call !  ['] stack-fault swap opposite xor unless, ;

\ Compare X with a number. The stack is at fault if the branch is then taken.
: check, ( branch x -- )
  cpx-op long,  fault-call @ reaches? if branch-to-fault, else call-fault, then ;

\ Move the code from addr1 on out of the way of the longest check, and go back to addr1.
: lift-code ( addr1 -- addr2 u )
  dp @ over - >r  /long-check allot  dup /long-check + 2dup r@ move  swap dp !  r> ;

\ Put a check before the run's code so far. `raise-check` fills in its operand.
: insert-check ( -- )
  run-start @ dup 1+ run-check !  lift-code  bcs-op 0 check,  bytes,  0 flags-at ! ;

: raise-check ( bytes -- bytes )
  dup known-depth !  [ dsp0 1+ ] literal over - run-check @ ! ;

: require-depth ( bytes -- )
  dup known-depth @ > uf-strip @ 0= and if
    run-check @ 0= if insert-check then  raise-check
  then drop ;

\ Tell whether the stack may have grown by more than this, and needs a check.
: grown? ( bytes -- flag )  growth @ < uf-strip @ 0= and ;
: limit-growth ( bytes -- )  grown? if  bcc-op stack-limit check,  0 growth ! new-run  then ;

\ X has gone up by this many bytes, or down if negative.
: shrank ( bytes -- )  negate dup known-depth +! growth +! ;

: laid-down? ( addr -- flag )  dp @ <> ;
: compares-x? ( addr -- flag )  c@ cpx-op = ;
: sure-to-pass? ( addr -- flag )  1+ @ known-depth @ + dsp0 > ;
: check's-branch ( addr -- offset opcode )  /immediate + count swap c@ swap ;

\ For each form, give its size, and how far from its start the operand of its `jsr` lies.
: long-form ( -- u n )  /long-check [ /short-check 1+ ] literal ;
\ The offset is a negative byte, which has been read as 256 too much.
: short-form ( offset -- u n )  [ 256 /short-check 1+ - ] literal -  /short-check swap ;

\ Give the size of the check at addr, or 0 if that is other code that starts with `cpx`.
: check-size ( addr -- addr u )
  dup check's-branch bcc-op = if drop long-form else short-form then
  2 pick + @ ['] stack-fault = and ;

\ Step over a check at addr1 that is sure to pass.
: past-check ( addr1 -- addr2 )
  dup laid-down?  over compares-x? and  over sure-to-pass? and if check-size + then ;
