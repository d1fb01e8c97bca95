\ Runs a handler between any two instructions.
\
\ The interrupted code may be using X for something else, so a handler has the far end of the data
\ stack to itself. That and the registers are set aside meanwhile.

threaded-assembly
private

16 constant handler-cells
\ One byte of each for the spare cell, which makes them as many as the registers.
handler-cells 1 + constant /set-aside
/set-aside reserve saved-registers
/set-aside reserve saved-lows
/set-aside reserve saved-highs

\ Run `running-handler`. Keeps X, the data stack and the registers in zero page; changes A and Y.
asm (interrupt-call) ( -- )
    txa
    pha
    ldx #`handler-cells`
@save:
    lda registers,x
    sta `saved-registers`,x
    lda lows-1,x
    sta `saved-lows`,x
    lda highs,x
    sta `saved-highs`,x
    dex
    bpl @save
    ldx #`handler-cells` ; the handler's stack pointer
    jsr enter           ; a thread of two cells, so that the handler's `next` comes to @done
    .word @run, @done
@run:
    lda `running-handler`
    sta w
    lda `running-handler`+1
    sta w+1
    jmp (w)
@done:
    pla                 ; what `enter` has saved
    pla
    ldx #`handler-cells`
@restore:
    lda `saved-registers`,x
    sta registers,x
    lda `saved-lows`,x
    sta lows-1,x
    lda `saved-highs`,x
    sta highs,x
    dex
    bpl @restore
    pla
    tax
    rts
end-asm
