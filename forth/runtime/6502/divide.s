; um/mod: gives the remainder, then the quotient, which must fit a cell. Changes A and X.
; in: s0 s1 s2 s3 s4 s5
; out: s2 s3 s0 s1
;
; Each step moves a bit of the dividend into the remainder, which makes room for one of the quotient.
;
;     C <- s3 s2 <- s1 s0 <- 1 if the divisor, s5 s4, was subtracted
;        remainder  dividend, then quotient
    ldx #16
@bit:                   ; divide-fast.s comes in here, with its own count
    asl s0
    rol s1
    rol s2
    rol s3
    lda s2
    bcs @subtract       ; a remainder of 17 bits exceeds any divisor
    cmp s4
    lda s3
    sbc s5
    bcc @next
    lda s2
@subtract:
    sbc s4              ; the carry is set on both ways here
    sta s2
    lda s3
    sbc s5
    sta s3
    inc s0              ; the quotient's bit
@next:
    dex
    bne @bit
    rts
