\ Multiplication and division. An operand that fits a byte takes half the steps.
\
\ A multiplication adds just when it has shifted a 1 into the carry. So it keeps its multiplicand
\ one too small, and needs no `clc`.

require throw-codes.fs

private

\ Multiply the high byte of A, whose low byte is 0, by a byte that is one more than `tmp`, into A.
\ Keeps X, Y and `tmp`. The product grows in from the right as the multiplier leaves:
\
\   C <- | multiplier | 0 |     becomes     | product |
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

\ Multiply as `byte-product` does, and add 256 times that to Y. Changes A and `ptr2`.
asm add-cross-product
    cmp #$FF00
    bne @multiply
    lda tmp             ; $FF is -1 here, and inverting n - 1 gives -n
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

\ The low bytes' product, plus 256 times that of each high byte with the other low byte.
asm * ( n1 n2 -- n3 )
    sty ptr
    lda 0,x             ; low n1 times low n2
    and #$FF
    dec
    sta tmp
    tya
    xba
    and #$FF00
    jsr `byte-product`
    tay
    lda ptr             ; low n1 times high n2
    and #$FF00
    beq @other
    jsr `add-cross-product`
@other:
    lda 0,x             ; high n1 times low n2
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

\ Eight steps of a long product. The multiplicand is one more than `ptr`. Changes Y.
\ The carry holds the multiplier's next bit, before and after.
\
\   sum's carry -> | A: the sum | -> | tmp: product, then multiplier | -> C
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

asm um* ( u1 u2 -- ud )
    lda 0,x
    sty tmp
    cmp tmp
    bcs @ordered
    sta tmp
    tya
@ordered:
    dec                 ; the larger is the multiplicand, and the smaller is in `tmp`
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
    lsr tmp             ; A is 0
    jsr `multiply-steps`
    sta tmp+2           ; the product is now the three bytes from tmp+1
    xba
    and #$FF
    tay
    lda tmp+1
    sta 0,x
    rts
end-asm

\ Divide A by the high byte of `tmp`, whose low byte is 0. The quotient must fit a byte. Changes Y.
\ `ptr` is one less than `tmp`, so subtracting it also sets the quotient's bit.
\
\   | remainder so far | dividend's next byte |     becomes     | remainder | quotient |
asm byte-quotient
    ldy #2
@again:
    asl
    bcs @fits0          ; nine bits exceed any divisor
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

asm um/mod ( ud u1 -- u2 u3 )
    tya
    beq @zero
    cmp #$100
    bcs @long
    ; A divisor of one byte. The quotient replaces the dividend's low cell, a byte at a time.
    xba
    sta tmp
    dec
    sta ptr
    lda 0,x
    inx
    inx
    xba                 ; the high cell is a byte too, and is the first remainder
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
    xba                 ; the remainder, as a cell
    rep #$20
    ldy 0,x
    sta 0,x
    rts
@zero:
    lda #`zero-divisor-error`
    jmp `throw-a`
    ; C <- | A: remainder | <- | tmp: dividend's low cell, then quotient | <- C
@long:
    sta ptr
    lda 2,x
    asl
    sta tmp
    lda 0,x
    ldy #8              ; two steps each time round
@again:
    rol
    bcs @fits0          ; 17 bits exceed any divisor
    cmp ptr
    bcc @bit0
@fits0:
    sbc ptr
    sec                 ; taking from 17 bits has borrowed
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

\ To `um*` a negative factor is 65536 more than it is, so the other factor comes off the high cell.
asm m* ( n1 n2 -- d )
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
    pha                 ; what is to come off
    jsr `um*`
    tya
    sec
    sbc 1,s
    ply                 ; only to drop it
    tay
    rts
end-asm

\ These divide the magnitudes. The remainder takes the dividend's sign.
asm /mod ( n1 n2 -- n3 n4 )
    lda 0,x
    dex
    dex
    stz 0,x             ; a high cell for the dividend, slipped in under Y
    asl
    bcc @widened
    dec 0,x
@widened:
    jmp `sm/rem`
end-asm

asm sm/rem ( d n1 -- n2 n3 )
    lda 0,x
    pha                 ; the remainder's sign
    tya
    eor 1,s
    pha                 ; the quotient's sign
    jsr abs
    lda 0,x
    bpl @divide
    phy                 ; the divisor waits while the dividend is negated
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

asm / ( n1 n2 -- n3 )
    jsr `/mod`
    jmp nip
end-asm

asm mod ( n1 n2 -- n3 )
    jsr `/mod`
    jmp drop
end-asm

asm */mod ( n1 n2 n3 -- n4 n5 )
    phy                 ; the divisor waits
    jsr drop
    jsr `m*`
    pla
    jsr `push-a`
    jmp `sm/rem`
end-asm

asm */ ( n1 n2 n3 -- n4 )
    jsr `*/mod`
    jmp nip
end-asm
