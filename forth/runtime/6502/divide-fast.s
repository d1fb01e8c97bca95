; um/mod. A divisor of one byte keeps the remainder in A, and a quotient of one byte takes half
; the steps.
; in: s0 s1 s2 s3 s4 a
; out: s2 s3 s0 s1
    tax
    beq @narrow
    sta s5
    ldx #16
    lda s3
    bne @steps
    lda s2
    cmp s5
    bcs @steps
    sta s3
    lda s1
    sta s2
    lda s0
    sta s1
    lda #0
    sta s0
    ldx #8
@steps:
    jmp `divide-steps`
@narrow:
    stx s3
    lda s2
    bne @high
    ldy s1
    cpy s4
    bcs @high
    stx s1
    tya
    jmp @low
@high:
    asl s1
.repeat 8
    rol
    bcs *+6
    cmp s4
    bcc *+5
    sbc s4
    sec
    rol s1
.end
@low:
    asl s0
.repeat 8
    rol
    bcs *+6
    cmp s4
    bcc *+5
    sbc s4
    sec
    rol s0
.end
    sta s2
    rts
