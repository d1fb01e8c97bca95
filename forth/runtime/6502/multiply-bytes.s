; The product of two bytes. Keeps s0; changes X.
; in: s0 a
; out: s1 a
    lsr                 ; the carry holds the factor's next bit, and s1 the rest
    sta s1
    lda #0
    ldx #8
@bit:
    bcc @shift
    clc
    adc s0
@shift:
    ror
    ror s1              ; a bit of the product in, the factor's next bit out
    dex
    bne @bit
    rts
