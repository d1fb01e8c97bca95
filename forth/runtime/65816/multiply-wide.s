; um*
; in: s0 a
; out: s1 a
    lsr
    sta s1
    lda #0
    ldx #16
@bit:
    bcc @shift
    clc
    adc s0
@shift:
    ror
    ror s1
    dex
    bne @bit
    rts
