\ The tick. The timer's period is the user's to choose; `ticks` counts milliseconds all the same.

private

override : busy? ( -- flag )  busy? tick-period @ or ;
override : drop-handlers ( -- )  drop-handlers  0 tick-handler ! ;
override : forget-handlers ( addr -- )
  tick-handler @ over forgotten? if 0 on-tick then  forget-handlers ;

\ Make a tick worth that many cycles: first the whole milliseconds, then the fraction.
: set-tick-step ( cycles -- )
  0 cycles/ms um/mod tick-step 2 + !  0 swap cycles/ms um/mod tick-step ! drop ;

public

\ The CPU's cycles in a millisecond.
export cycles/ms ( -- u )

\ Run xt, unless it is 0, every u cycles. A tick that comes while it runs is counted, but skipped.
: every ( xt u -- )
  dup shortest-period u< if numeric-argument-error throw then
  mask-irq  swap tick-handler !  fit-period dup tick-period !  dup set-tick-step
  assess-handlers start-timer take-irq-vector allow-irq ;

\ Run xt, unless it is 0, every millisecond.
: on-tick ( xt -- )  cycles/ms every ;

\ Give a count of milliseconds, which wraps at 65536. The first use starts the timer.
: ticks ( -- u )  tick-period @ 0= if 0 on-tick then  read-clock clock-reading @ ;

private

\ The module `tasks` overrides this.
: while-sleeping ( -- )  ;

\ Wait for the clock to move on from u1.
: next-tick ( u1 -- u2 )  begin  while-sleeping ticks 2dup = while drop repeat nip ;
fast ticks next-tick

public

\ Wait for at least u milliseconds.
: ms ( u -- )
  dup 0= if drop exit then
  ticks next-tick  begin           \ the time left, and the clock at the last tick
    dup next-tick dup >r swap -    \ the time left, and the time since  R: the clock
  2dup u> while  - r>  repeat  r> drop 2drop ;
