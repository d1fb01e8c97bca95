; lshift: a count of 16 or more gives 0. Changes X.
; in: a s1 s2 s3
; out: a s1
    ldx s3
    bne @all
    ldx s2
    beq @done
    cpx #16
    bcs @all
@bit:
    asl
    rol s1
    dex
    bne @bit
@done:
    rts
@all:
    lda #0
    sta s1
    rts
