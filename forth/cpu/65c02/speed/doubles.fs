\ Double numbers. The high cell is on top, so a double's bytes are, from the lowest:
\
\   2,x   3,x   0,x   1,x

private

\ `pop-two-high` drops a double, and stores A as the highest byte of the one under it.
asm d+ ( d1 d2 -- d3 )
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
asm d- ( d1 d2 -- d3 )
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

asm m+ ( d1 n -- d2 )
    lda 1,x
    bmi @negative
    jsr `(0)`
    jmp `d+`
@negative:
    jsr `(-1)`
    jmp `d+`
end-asm

asm dabs ( d -- ud )
    lda 1,x
    jmi dnegate
    rts
end-asm

\ Keeps Y.
asm dnegate ( d1 -- d2 )
    inx
    inx
    jsr negate              ; the low cell, which leaves its borrow in C
    dex
    dex
    jmp `borrow-negate`
end-asm

asm d2* ( xd1 -- xd2 )
    asl 2,x
    rol 3,x
    rol 0,x
    rol 1,x
    rts
end-asm

asm d2/ ( xd1 -- xd2 )
    jsr `2/`                ; leaves the bit that falls out in C
    ror 3,x
    ror 2,x
    rts
end-asm

asm d< ( d1 d2 -- flag )
    jsr `d-`
    inx
    inx
    bvc @signed
    eor #$80                ; after an overflow the sign is the wrong way round
@signed:
    tay                     ; `inx` has changed N
    jmi `set-true`
    jmp `set-false`
end-asm

asm du< ( ud1 ud2 -- flag )
    jsr `d-`
    inx
    inx
    jcc `set-true`          ; it had to borrow
    jmp `set-false`
end-asm
