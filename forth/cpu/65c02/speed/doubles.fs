\ Double numbers. The high cell is on top.

private

asm d+
    clc
    lda 2,x
    adc 6,x
    sta 6,x
    lda 3,x
    adc 7,x
    sta 7,x
    lda 0,x
    adc 4,x
    sta 4,x
    lda 1,x
    adc 5,x
`pop-two-high`:
    sta 5,x
    inx
    inx
    inx
    inx
    rts
end-asm

\ Leaves the difference's highest byte in A, with its C and V.
asm d-
    sec
    lda 6,x
    sbc 2,x
    sta 6,x
    lda 7,x
    sbc 3,x
    sta 7,x
    lda 4,x
    sbc 0,x
    sta 4,x
    lda 5,x
    sbc 1,x
    jmp `pop-two-high`
end-asm

asm m+
    lda 1,x
    bmi @negative
    jsr `(0)`
    jmp `d+`
@negative:
    jsr `(-1)`
    jmp `d+`
end-asm

asm dabs
    lda 1,x
    jmi dnegate
    rts
end-asm

asm dnegate
    inx
    inx
    jsr negate
    dex
    dex
    jmp `borrow-negate`
end-asm

asm d2*
    asl 2,x
    rol 3,x
    rol 0,x
    rol 1,x
    rts
end-asm

asm d2/
    jsr `2/`
    ror 3,x
    ror 2,x
    rts
end-asm

asm d<
    jsr `d-`
    inx
    inx
    bvc @signed
    eor #$80
@signed:
    tay
    jmi `set-true`
    jmp `set-false`
end-asm

asm du<
    jsr `d-`
    inx
    inx
    jcc `set-true`
    jmp `set-false`
end-asm
