; um/mod: gives the remainder, then the quotient, which must fit a cell. Changes X, Y and s5.
; A divisor of one byte keeps the remainder in A, and a quotient of one byte takes half the steps.
; in: s0 s1 s2 s3 s4 a
; out: s2 s3 s0 s1
    tax
    beq @narrow
    sta s5
    ldx #16
    ldy s3
    bne @steps
    lda s2
    cmp s5
    bcs @steps
    sta s3              ; eight steps would subtract nothing, so move up a whole byte
    lda s1
    sta s2
    lda s0
    sta s1
    sty s0              ; Y is 0
    ldx #8
@steps:
    jmp `divide`+2      ; past its count of steps

@narrow:
    stx s3              ; X is 0 from here on
    lda s2
    bne @high
    ldy s1
    cpy s4
    bcs @high
    stx s1              ; the quotient's high byte is 0, and the remainder so far is Y
    tya
    jmp @low

; The carry takes a bit of the dividend to A, and brings one of the quotient back.
; The branches count on instructions of two bytes, so the divisor must be in zero page.
@high:
    asl s1
.repeat 8
    rol
    bcs *+6             ; to the sbc: nine bits exceed any divisor
    cmp z:s4
    bcc *+5             ; to the last rol, with a quotient bit of 0
    sbc z:s4
    sec                 ; taking from nine bits has borrowed
    rol s1
.end
@low:
    asl s0
.repeat 8
    rol
    bcs *+6
    cmp z:s4
    bcc *+5
    sbc z:s4
    sec
    rol s0
.end
    sta s2
    rts
