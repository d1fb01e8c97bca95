\ Addition, logic, shifts and comparisons.

private

asm +
    clc
    lda 0,x
    adc 2,x
    sta 2,x
    lda 1,x
    adc 3,x
    sta 3,x
    inx
    inx
    rts
end-asm

asm -
    sec
    lda 2,x
    sbc 0,x
    sta 2,x
    lda 3,x
    sbc 1,x
    sta 3,x
    inx
    inx
    rts
end-asm

asm 1+
    inc 0,x
    bne @done
    inc 1,x
@done:
    rts
end-asm

asm 1-
    lda 0,x
    bne @low
    dec 1,x
@low:
    dec 0,x
    rts
end-asm

asm and
    lda 0,x
    and 2,x
    sta 2,x
    lda 1,x
    and 3,x
`pop-high`:
    sta 3,x
    inx
    inx
    rts
end-asm

asm or
    lda 0,x
    ora 2,x
    sta 2,x
    lda 1,x
    ora 3,x
    jmp `pop-high`
end-asm

asm xor
    lda 0,x
    eor 2,x
    sta 2,x
    lda 1,x
    eor 3,x
    jmp `pop-high`
end-asm

asm 2*
    asl 0,x
    rol 1,x
    rts
end-asm

asm 2/
    lda 1,x
    asl
    ror 1,x
    ror 0,x
    rts
end-asm

\ Drop a shift count and give it in Y, as at most 16, with Z set if it is 0.
asm pop-count
    inx
    inx
    lda $FF,x
    bne @all
    ldy $FE,x
    cpy #16
    bcc @some
@all:
    ldy #16
@some:
    tya
    rts
end-asm

asm lshift
    jsr `pop-count`
    beq @done
    lda 0,x
@bit:
    asl
    rol 1,x
    dey
    bne @bit
    sta 0,x
@done:
    rts
end-asm

asm rshift
    jsr `pop-count`
    beq @done
    lda 0,x
@bit:
    lsr 1,x
    ror
    dey
    bne @bit
    sta 0,x
@done:
    rts
end-asm

asm =
    jsr xor
    jmp `0=`
end-asm

asm 0=
    lda 0,x
`top-zero?`:
    ora 1,x
    jeq `set-true`
`set-false`:
    stz 0,x
    stz 1,x
    rts
end-asm

asm 0<
    lda 1,x
    jmi `set-true`
    jmp `set-false`
end-asm

asm <
    jsr `-`
    lda 1,x
    bvc @signed
    eor #$80
@signed:
    jmi `set-true`
    jmp `set-false`
end-asm

asm u<
    jsr `-`
    jcc `set-true`
    jmp `set-false`
end-asm
