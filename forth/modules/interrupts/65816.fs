\ Handlers on the 65816, and the tick from timer 2 of the W65C265S.

private

require drivers/irq.fs
include cpu/65816/interrupt.fs

\ Run the handler in A, unless that is 0.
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

\ While the monitor's ROM shows, its vectors lead to a `jml` in RAM: for the IRQ pin, the parallel
\ bus, the pin edges, timer 7 and timer 2.
override asm take-irq-vector ( -- )
    phx
    ldx #$0120
@slot:
    jsr @take
    dex
    dex
    dex
    dex
    cpx #$0114
    bcs @slot
    ldx #$0108
    jsr @take
    plx
    rts
@take:
    lda #$5C
    sta a:0,x
    stz a:2,x
    lda #`on-irq`
    sta a:1,x
    rts
end-asm

\ Timer 2 counts sixteenths of the clock.
: fit-period ( u1 -- u2 )  $FFF0 and ;

: start-timer ( cycles -- )
  4 rshift 1- tick-timer !  tick-bit timers-running set-bits  tick-bit timer-interrupts set-bits ;

\ Count a tick and clear Z if one is due. The flags share a cell with others, which 0 leaves alone.
asm count-tick
    lda `timer-flags`
    and #`tick-bit`
    beq @done
    sta `timer-flags`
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

\ Skipping a tick that the handler has overrun leaves the main program some time.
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

\ Where interrupts are masked this counts the ticks itself, so that `ms` ends there too.
asm read-clock ( -- )
    php
    lda 1,s
    plp
    and #4
    beq @read
    jsr `count-tick`
@read:
    lda `clock`+2
    sta `clock-reading`
    rts
end-asm

[then]
