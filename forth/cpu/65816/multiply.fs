\ Multiplication and division. An operand that fits a byte takes half the steps.

private

\ Multiply the high byte of A, whose low byte is 0, by a byte that is one more than `tmp`.
\ The product grows into A as the multiplier leaves it.
asm byte-product
    asl
    bcc @bit0
    adc tmp
@bit0:
    asl
    bcc @bit1
    adc tmp
@bit1:
    asl
    bcc @bit2
    adc tmp
@bit2:
    asl
    bcc @bit3
    adc tmp
@bit3:
    asl
    bcc @bit4
    adc tmp
@bit4:
    asl
    bcc @bit5
    adc tmp
@bit5:
    asl
    bcc @bit6
    adc tmp
@bit6:
    asl
    bcc @bit7
    adc tmp
@bit7:
    rts
end-asm

\ Add the product of a high byte, as for `byte-product`, to the high byte of Y.
asm add-cross-product
    cmp #$FF00
    bne @multiply
    lda tmp
    eor #$FFFF
    bra @add
@multiply:
    jsr `byte-product`
@add:
    xba
    and #$FF00
    sta ptr2
    tya
    clc
    adc ptr2
    tay
    rts
end-asm

asm *
    sty ptr
    lda 0,x
    and #$FF
    dec
    sta tmp
    tya
    xba
    and #$FF00
    jsr `byte-product`
    tay
    lda ptr
    and #$FF00
    beq @other
    jsr `add-cross-product`
@other:
    lda 0,x
    inx
    inx
    and #$FF00
    bne @cross
    rts
@cross:
    pha
    lda ptr
    and #$FF
    dec
    sta tmp
    pla
    jmp `add-cross-product`
end-asm

\ Eight steps of a long product in A and `tmp`. The multiplicand is one more than `ptr`.
asm multiply-steps
    ldy #2
@again:
    bcc @bit0
    adc ptr
@bit0:
    ror
    ror tmp
    bcc @bit1
    adc ptr
@bit1:
    ror
    ror tmp
    bcc @bit2
    adc ptr
@bit2:
    ror
    ror tmp
    bcc @bit3
    adc ptr
@bit3:
    ror
    ror tmp
    dey
    bne @again
    rts
end-asm

asm um*
    lda 0,x
    sty tmp
    cmp tmp
    bcs @ordered
    sta tmp
    tya
@ordered:
    dec
    sta ptr
    lda tmp
    and #$FF00
    beq @byte
    lda #0
    lsr tmp
    jsr `multiply-steps`
    jsr `multiply-steps`
    tay
    lda tmp
    sta 0,x
    rts
@byte:
    lsr tmp
    jsr `multiply-steps`
    sta tmp+2
    xba
    and #$FF
    tay
    lda tmp+1
    sta 0,x
    rts
end-asm

\ Divide A by the high byte of `tmp`, leaving the remainder above the quotient. Subtracting `ptr`,
\ which is one less than `tmp`, also sets the quotient's bit.
asm byte-quotient
    ldy #2
@again:
    asl
    bcs @fits0
    cmp tmp
    bcc @bit0
@fits0:
    sbc ptr
@bit0:
    asl
    bcs @fits1
    cmp tmp
    bcc @bit1
@fits1:
    sbc ptr
@bit1:
    asl
    bcs @fits2
    cmp tmp
    bcc @bit2
@fits2:
    sbc ptr
@bit2:
    asl
    bcs @fits3
    cmp tmp
    bcc @bit3
@fits3:
    sbc ptr
@bit3:
    dey
    bne @again
    rts
end-asm

asm um/mod
    tya
    beq @zero
    cmp #$100
    bcs @long
    xba
    sta tmp
    dec
    sta ptr
    lda 0,x
    inx
    inx
    xba
    sep #$20
    lda 1,x
    rep #$20
    jsr `byte-quotient`
    sep #$20
    sta 1,x
    lda 0,x
    rep #$20
    jsr `byte-quotient`
    sep #$20
    sta 0,x
    lda #0
    xba
    rep #$20
    ldy 0,x
    sta 0,x
    rts
@zero:
    lda #-10
    jmp `throw-a`
@long:
    sta ptr
    lda 2,x
    asl
    sta tmp
    lda 0,x
    ldy #8
@again:
    rol
    bcs @fits0
    cmp ptr
    bcc @bit0
@fits0:
    sbc ptr
    sec
@bit0:
    rol tmp
    rol
    bcs @fits1
    cmp ptr
    bcc @bit1
@fits1:
    sbc ptr
    sec
@bit1:
    rol tmp
    dey
    bne @again
    inx
    inx
    sta 0,x
    ldy tmp
    rts
end-asm

\ A negative factor has counted as 65536 more than it is.
asm m*
    lda #0
    cpy #0
    bpl @second
    lda 0,x
@second:
    bit 0,x
    bpl @multiply
    sty tmp
    clc
    adc tmp
@multiply:
    pha
    jsr `um*`
    tya
    sec
    sbc 1,s
    ply
    tay
    rts
end-asm

\ These divide the magnitudes. The remainder takes the dividend's sign.
asm /mod
    lda 0,x
    dex
    dex
    stz 0,x
    asl
    bcc @widened
    dec 0,x
@widened:
    jmp `sm/rem`
end-asm

asm sm/rem
    lda 0,x
    pha
    tya
    eor 1,s
    pha
    jsr abs
    lda 0,x
    bpl @divide
    phy
    jsr drop
    jsr dnegate
    pla
    jsr `push-a`
@divide:
    jsr `um/mod`
    pla
    bpl @remainder
    jsr negate
@remainder:
    pla
    bpl @done
    lda #0
    sec
    sbc 0,x
    sta 0,x
@done:
    rts
end-asm

asm /
    jsr `/mod`
    jmp nip
end-asm

asm mod
    jsr `/mod`
    jmp drop
end-asm

asm */mod
    phy
    jsr drop
    jsr `m*`
    pla
    jsr `push-a`
    jmp `sm/rem`
end-asm

asm */
    jsr `*/mod`
    jmp nip
end-asm
