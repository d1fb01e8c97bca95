; rshift: a count of 16 or more gives 0. Changes X.
; in: s1 a s2 s3
; out: s1 a
    ldx s3
    bne @all
    ldx s2
    beq @done
    cpx #16
    bcs @all
@bit:
    lsr
    ror s1
    dex
    bne @bit
@done:
    rts
@all:
    lda #0
    sta s1
    rts
