; lshift: a count of 16 or more gives 0. Changes X.
; in: a s0
; out: a
    ldx s0
    beq @done
    cpx #16
    bcs @all
@bit:
    asl
    dex
    bne @bit
@done:
    rts
@all:
    lda #0
    rts
