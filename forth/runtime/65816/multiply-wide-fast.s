; um*, unrolled.
; in: s0 a
; out: s1 a
    lsr
    sta s1
    lda #0
.repeat 16
    bcc *+5
    clc
    adc s0
    ror
    ror s1
.end
    rts
