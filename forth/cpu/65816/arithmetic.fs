\ Addition, logic, shifts and comparisons.

private

asm +
    tya
    clc
    adc 0,x
`replace-two`:
    inx
    inx
    tay
    rts
end-asm

asm -
    tya
    eor #$FFFF
    sec
    adc 0,x
    jmp `replace-two`
end-asm

asm and
    tya
    and 0,x
    jmp `replace-two`
end-asm

asm or
    tya
    ora 0,x
    jmp `replace-two`
end-asm

asm xor
    tya
    eor 0,x
    jmp `replace-two`
end-asm

asm 1+
    iny
    rts
end-asm

asm 1-
    dey
    rts
end-asm

asm negate
    dey
    tya
    eor #$FFFF
    tay
    rts
end-asm

asm 2*
    tya
    asl
    tay
    rts
end-asm

asm 2/
    tya
    cmp #$8000
    ror
    tay
    rts
end-asm

\ Give the second cell in A, and the count in Y as at most 16.
asm shift-operands
    lda 0,x
    cpy #16
    bcc @short
    ldy #16
@short:
    rts
end-asm

asm lshift
    jsr `shift-operands`
@bit:
    dey
    jmi `replace-two`
    asl
    bra @bit
end-asm

asm rshift
    jsr `shift-operands`
@bit:
    dey
    jmi `replace-two`
    lsr
    bra @bit
end-asm

asm =
    jsr xor
    jmp `0=`
end-asm

asm 0=
    cpy #1
`borrow>flag`:
    ldy #0
    bcs @done
    dey
@done:
    rts
end-asm

asm 0<
    lda #$7FFF
    jmp `a-below?`
end-asm

\ Flipping both signs makes the comparison an unsigned one.
asm <
    tya
    eor #$8000
    tay
    lda 0,x
    eor #$8000
    sta 0,x
    jmp `u<`
end-asm

asm u<
    lda 0,x
    inx
    inx
`a-below?`:
    sty tmp
    cmp tmp
    jmp `borrow>flag`
end-asm

asm abs
    tya
    jmi negate
    rts
end-asm

\ Set N if the top cell is less than the second.
asm top-less?
    tya
    sec
    sbc 0,x
    bvc @done
    eor #$8000
@done:
    rts
end-asm

asm min
    jsr `top-less?`
    jmi nip
    jmp drop
end-asm

asm max
    jsr `top-less?`
    jpl nip
    jmp drop
end-asm

asm d+
    clc
    lda 0,x
    adc 4,x
    sta 4,x
    tya
    adc 2,x
    inx
    inx
    jmp `replace-two`
end-asm

asm dnegate
    lda #0
    sec
    sbc 0,x
    sta 0,x
    tya
    eor #$FFFF
    adc #0
    tay
    rts
end-asm
