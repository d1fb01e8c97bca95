; um*: multiply-wide.s, unrolled. Keeps X and s0.
; in: s0 a
; out: s1 a
    lsr
    sta s1
    lda #0
.repeat 16
    bcc *+5             ; past the sum
    clc
    adc s0
    ror
    ror s1
.end
    rts
