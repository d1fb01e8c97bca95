; um*
; in: s0 s1 s2 s3
; out: s2 s3 s4 a
    lda #0
    sta s4
    ldx #16
    lsr s3
    ror s2
@bit:
    bcc @shift
    tay
    clc
    lda s4
    adc s0
    sta s4
    tya
    adc s1
@shift:
    ror
    ror s4
    ror s3
    ror s2
    dex
    bne @bit
    rts
