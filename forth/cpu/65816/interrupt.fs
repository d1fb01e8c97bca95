\ Runs a handler between any two instructions, as `cpu/65c02/interrupt.fs` does.
\
\ The handler has the far end of the data stack's space to itself:
\
\   stack-floor      stack-limit           handler-dsp0                      dsp0
\   | the system's margin | `handler-cells` | the interrupted program's cells |

private

12 constant handler-cells
$40 constant stack-floor
stack-limit handler-cells dup + + constant handler-dsp0
handler-dsp0 stack-floor - constant /handler-stack

\ The interrupted code may be using a few cells below its X.
handler-dsp0 16 + constant clear-of-handler

/handler-stack reserve saved-stack

\ Run `running-handler`, setting its part of the stack aside unless X shows that to be free.
\ Takes the interrupted code's X, and any D; keeps D and the direct page, but not A, X or Y.
asm (interrupt-call) ( -- )
    cpx #$100           ; then X is not the stack pointer just now
    bcs @crowded
    cpx #`clear-of-handler`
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

\ Run `running-handler` on its own stack. Keeps X, D and the scratch cells; changes A and Y.
\ `ip` is not among those saved, as every thread puts it back.
asm call-handler
    phx                 ; where the saving ended: the handler may raise `temps-end`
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
    jmp (`running-handler`) ; only X can index an indirect call
end-asm
