\ Runs a handler between any two instructions, as `cpu/65c02/interrupt.fs` does.

private

12 constant handler-cells
$40 constant stack-floor
stack-limit handler-cells dup + + constant handler-dsp0
handler-dsp0 stack-floor - constant /handler-stack

/handler-stack reserve saved-stack

asm (interrupt-call) ( -- )
    cpx #$100
    bcs @crowded
    cpx #`handler-dsp0`+16
    jcs `call-handler`
@crowded:
    ldx #`direct-page`+`stack-floor`
    ldy #`saved-stack`
    lda #`/handler-stack`-1
    mvn #0,#0
    jsr `call-handler`
    ldx #`saved-stack`
    ldy #`direct-page`+`stack-floor`
    lda #`/handler-stack`-1
    mvn #0,#0
    rts
end-asm

asm call-handler
    phx
    phd
    pea `direct-page`
    pld
    ldx #dispatch
@save:
    lda 0,x
    pha
    inx
    inx
    cpx `temps-end`
    bcc @save
    phx
    ldx #`handler-dsp0`
    jsr @run
    plx
@restore:
    pla
    dex
    dex
    sta 0,x
    cpx #dispatch
    bne @restore
    pld
    plx
    rts
@run:
    jmp (`running-handler`)
end-asm
