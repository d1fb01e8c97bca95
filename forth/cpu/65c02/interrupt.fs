\ Runs a handler between any two instructions.
\
\ The interrupted code may have cells below X, or be using X for the return stack, so a handler
\ has the far end of the data stack's space to itself. That is set aside first, unless X and S
\ show that the program is nowhere near it. `ip` and `outer-loop` are saved by whatever uses them.

private

12 constant handler-cells
stack-limit 16 - constant stack-floor
stack-limit handler-cells dup + + constant handler-dsp0
handler-dsp0 stack-floor - constant /handler-stack

/handler-stack reserve saved-stack
stack-floor reserve saved-scratch

asm (interrupt-call) ( -- )
    phx
    txa
    bmi @crowded
    tsx
    bpl @crowded
    cmp #`handler-dsp0`+16
    bcc @crowded
    jsr `call-handler`
    plx
    rts
@crowded:
    ldx #`/handler-stack`-1
@save:
    lda `stack-floor`,x
    sta `saved-stack`,x
    dex
    bpl @save
    jsr `call-handler`
    ldx #`/handler-stack`-1
@restore:
    lda `saved-stack`,x
    sta `stack-floor`,x
    dex
    bpl @restore
    plx
    rts
end-asm

asm call-handler
    lda dispatch+1
    pha
    ldx #7
@save:
    lda ptr,x
    sta `saved-scratch`+ptr,x
    lda temps,x
    sta `saved-scratch`+temps,x
    dex
    bpl @save
    ldx #3
@save_loop:
    lda `leaf-loop`,x
    sta `saved-scratch`+`leaf-loop`,x
    dex
    bpl @save_loop
    ldx #`handler-dsp0`
    jsr @run
    ldx #7
@restore:
    lda `saved-scratch`+ptr,x
    sta ptr,x
    lda `saved-scratch`+temps,x
    sta temps,x
    dex
    bpl @restore
    ldx #3
@restore_loop:
    lda `saved-scratch`+`leaf-loop`,x
    sta `leaf-loop`,x
    dex
    bpl @restore_loop
    pla
    sta dispatch+1
    rts
@run:
    jmp (`running-handler`)
end-asm
