\ Handlers on the 6502 and the 65c02, and the tick from timer 1 of the 6522 at `via`.

private

require drivers/irq.fs

[cpu] 65c02 [if]  include cpu/65c02/interrupt.fs  [else]  include cpu/6502-threaded/interrupt.fs  [then]

\ Run the handler whose high byte is in A, and whose low byte is in Y.
asm run-handler
    sty `running-handler`
    sta `running-handler`+1
    jsr `(interrupt-call)`
    lda #0
    sta `running-handler`+1
    rts
end-asm

asm user-irq
    ldy `irq-handler`
    lda `irq-handler`+1
    jne `run-handler`
    rts
end-asm

[defined] via-has-irq [if]

via  4 + constant via-counter
via 11 + constant via-modes
via 13 + constant via-flags
via 14 + constant via-enables

: fit-period ( u1 -- u2 )  ;

: start-timer ( cycles -- )
  via-modes c@ $40 or via-modes c!
  2 -  dup via-counter c!  8 rshift via-counter 1+ c!  $C0 via-enables c! ;

asm count-tick
    bit `via-counter`
    clc
    lda `clock`
    adc `tick-step`
    sta `clock`
    lda `clock`+1
    adc `tick-step`+1
    sta `clock`+1
    lda `clock`+2
    adc `tick-step`+2
    sta `clock`+2
    lda `clock`+3
    adc `tick-step`+3
    sta `clock`+3
    rts
end-asm

\ Skipping a tick that the handler has overrun leaves the main program some time.
asm handler-irq
    bit `via-flags`
    jvc `user-irq`
    lda `tick-period`
    ora `tick-period`+1
    jeq `user-irq`
    jsr `count-tick`
    lda `tick-handler`+1
    jeq `user-irq`
    ldy `tick-handler`
    jsr `run-handler`
    bit `via-flags`
    jvc `user-irq`
    jsr `count-tick`
    jmp `user-irq`
end-asm

\ Where interrupts are masked this counts the ticks itself, so that `ms` ends there too.
asm read-clock ( -- )
    php
    sei
    pla
    pha
    and #4
    beq @read
    bit `via-flags`
    bvc @read
    jsr `count-tick`
@read:
    lda `clock`+2
    sta `clock-reading`
    lda `clock`+3
    sta `clock-reading`+1
    plp
    rts
end-asm

[then]
