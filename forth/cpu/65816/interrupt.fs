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
    pei (dispatch+1)
    pei (ptr)
    pei (ptr2)
    pei (tmp)
    pei (tmp+2)
    pei (`leaf-loop`)
    pei (`leaf-loop`+2)
    pei (temps)
    pei (temps+2)
    pei (temps+4)
    pei (temps+6)
    ldx #`handler-dsp0`
    jsr @run
    pla
    sta temps+6
    pla
    sta temps+4
    pla
    sta temps+2
    pla
    sta temps
    pla
    sta `leaf-loop`+2
    pla
    sta `leaf-loop`
    pla
    sta tmp+2
    pla
    sta tmp
    pla
    sta ptr2
    pla
    sta ptr
    pla
    sta dispatch+1
    pld
    plx
    rts
@run:
    jmp (`running-handler`)
end-asm
