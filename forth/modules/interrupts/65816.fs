\ Handlers on the 65816, and the tick from timer 2 of the W65C265S.

private

require drivers/irq.fs
include cpu/65816/interrupt.fs

\ Run the handler of `on-interrupt`, if there is one. `run-handler` runs the one in A instead, and
\ takes Z as set if that is 0. Both may change A, X and Y.
asm user-irq
    lda `irq-handler`
`run-handler`:
    beq @done
    sta `running-handler`
    jsr `(interrupt-call)`
    stz `running-handler`
@done:
    rts
end-asm

[defined] uart-flags [if]

$DF44 constant timer-flags
$DF64 constant tick-timer
4 constant tick-bit

\ While the monitor's ROM shows, each of its vectors leads to a slot in RAM that holds a `jml`. Those
\ of the parallel bus, the pin edges, timer 7 and timer 2 lie in a row.
$0108 constant irq-pin-slot
$0114 constant parallel-bus-slot
$0120 constant timer-2-slot
$5C constant slot-opcode

\ Aim all five slots at `on-irq`. Changes A.
override asm take-irq-vector ( -- )
    phx
    ldx #`timer-2-slot`
@slot:
    jsr @take
    dex
    dex
    dex
    dex
    cpx #`parallel-bus-slot`
    bcs @slot
    ldx #`irq-pin-slot`
    jsr @take
    plx
    rts
@take:
    lda #`slot-opcode`      ; each store is of two bytes, so the address goes last
    sta a:0,x
    stz a:2,x               ; the bank
    lda #`on-irq`
    sta a:1,x
    rts
end-asm

\ Round a period down to one that the timer can have: it counts once in 16 cycles.
: fit-period ( u1 -- u2 )  $FFF0 and ;

: start-timer ( cycles -- )
  4 rshift 1- tick-timer !  tick-bit timers-running set-bits  tick-bit timer-interrupts set-bits ;

\ If a tick is due, acknowledge it, add it to `clock` and clear Z; else set Z. Changes A.
asm count-tick
    lda `timer-flags`
    and #`tick-bit`
    beq @done
    sta `timer-flags`       ; a 1 clears its flag, and the 0s leave the cell's others alone
    clc
    lda `clock`
    adc `tick-step`
    sta `clock`
    lda `clock`+2
    adc `tick-step`+2
    sta `clock`+2
    lda #1
@done:
    rts
end-asm

\ Serve a tick if one is due, and then the user's interrupt. May change A, X and Y. Skipping a tick
\ that the handler has overrun leaves the main program some time.
asm handler-irq
    lda `tick-period`
    jeq `user-irq`
    jsr `count-tick`
    jeq `user-irq`
    lda `tick-handler`
    jsr `run-handler`
    jsr `count-tick`
    jmp `user-irq`
end-asm

\ Set `clock-reading`. Changes A. Where interrupts are masked this counts the ticks itself, so that
\ `ms` ends there too.
asm read-clock ( -- )
    php
    lda 1,s                 ; the status, in the low byte
    plp
    and #`irq-masked-bit`
    beq @read
    jsr `count-tick`
@read:
    lda `clock`+2
    sta `clock-reading`
    rts
end-asm

[then]
