\ Handlers on the 6502 and the 65c02, and the tick from timer 1 of the 6522 at `via`.
\ The routines keep X, and may change A and Y.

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

\ Run the handler of `on-interrupt`, if there is one.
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

\ In `via-modes`, this has timer 1 reload itself; in `via-enables`, the next lets it interrupt.
$40 constant timer-1-repeats
$C0 constant timer-1-enabled

\ Round a period down to one that the timer can have.
: fit-period ( u1 -- u2 )  ;

\ A period takes two cycles more than the count. Writing the high byte starts the timer.
: start-timer ( cycles -- )
  via-modes c@ timer-1-repeats or via-modes c!
  2 -  dup via-counter c!  8 rshift via-counter 1+ c!  timer-1-enabled via-enables c! ;

\ Acknowledge a tick, and add it to `clock`. Changes A.
asm count-tick
    bit `via-counter`       ; reading it clears the timer's flag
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

\ Serve a tick if one is due, and then the user's interrupt. Skipping a tick that the handler has
\ overrun leaves the main program some time.
asm handler-irq
    bit `via-flags`         ; V is the flag of timer 1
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

\ Set `clock-reading`. Changes A. Where interrupts are masked this counts the ticks itself, so that
\ `ms` ends there too.
asm read-clock ( -- )
    php
    sei                     ; no tick may come between the two bytes
    pla                     ; the caller's status
    pha
    and #`irq-masked-bit`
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
