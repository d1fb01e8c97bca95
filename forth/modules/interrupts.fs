\ Interrupt handlers in Forth and, where the board has a timer, a clock in milliseconds.
\ See `docs/interrupts.md`.

private

\ The handler that is running; its high byte is 0 between interrupts.
variable running-handler
variable irq-handler

\ Below this, counting the ticks would take all the time.
200 constant shortest-period

variable tick-handler
\ In cycles; 0 while the timer is the user's.
variable tick-period
\ Milliseconds with 16 bits of fraction, low byte first: the time, and what a tick adds.
create clock  0 , 0 ,
create tick-step  0 , 0 ,
\ The whole milliseconds, as `read-clock` last saw them.
variable clock-reading

\ The bit of the CPU's status that holds interrupts back.
$04 constant irq-masked-bit

\ A standalone program's `(interrupt-call)` sets the interrupted code aside, and does this.
: (interrupt) ( -- )  running-handler @ execute ;

\ Lets a back end look at the handlers after a change, while interrupts are still masked.
: assess-handlers ( -- )  ;

require drivers/key-wait.fs

[cpu] 65816 [if]  include modules/interrupts/65816.fs  [else]  include modules/interrupts/6502.fs  [then]

: in-handler? ( -- flag )  running-handler 1+ c@ ;
\ Handlers do not nest, so within one the mask stays.
: allow-irq ( -- )  in-handler? 0= if unmask-irq then ;

public

\ Hold all interrupts back.
: interrupts-off ( -- )  mask-irq ;
\ Let interrupts come again.
: interrupts-on ( -- )  allow-irq ;
\ In bytecode these would hold interrupts back for longer than a character takes.
fast in-handler? allow-irq interrupts-off interrupts-on

\ Run xt at each interrupt, or nothing if it is 0. It must check and acknowledge its own device.
: on-interrupt ( xt -- )  mask-irq  irq-handler !  assess-handlers take-irq-vector allow-irq ;

private

override : busy? ( -- flag )  busy? irq-handler @ or ;

\ Drop the handlers that lie at addr or above in the dictionary.
: forget-handlers ( addr -- )  irq-handler @ swap forgotten? if 0 on-interrupt then ;
: drop-handlers ( -- )  0 irq-handler ! ;

[defined] start-timer [if]  include modules/interrupts/clock.fs  [else]
\ With no timer, every interrupt goes to the user's handler.
asm handler-irq
    jmp `user-irq`
end-asm
[then]

\ What a handler throws ends the interrupted program. The same would happen again, so handlers go.
override : report ( code -- )
  in-handler? if  0 running-handler !  drop-handlers  then  unmask-irq report ;
override : interrupted ( -- )  0 running-handler !  unmask-irq interrupted ;
override : unlink-from ( addr -- )  dup forget-handlers unlink-from ;
