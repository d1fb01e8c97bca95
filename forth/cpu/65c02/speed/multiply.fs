\ Multiplication that is quick for small operands, the usual case.

private

\ Add `ptr`, times the byte in `tmp`, to the 16 bits in A (high) and `tmp+1`; the lowest
\ byte of the 24-bit sum ends in `tmp`.
asm multiply-byte
    ldy #4
    lsr tmp
@pair:
    bcc @first
    sta tmp+2
    clc
    lda tmp+1
    adc ptr
    sta tmp+1
    lda tmp+2
    adc ptr+1
@first:
    ror
    ror tmp+1
    ror tmp
    bcc @second
    sta tmp+2
    clc
    lda tmp+1
    adc ptr
    sta tmp+1
    lda tmp+2
    adc ptr+1
@second:
    ror
    ror tmp+1
    ror tmp
    dey
    bne @pair
    rts
end-asm

\ Put the smaller of the top two cells in `ptr2` and the other in `ptr`.
asm order-factors
    lda 0,x
    cmp 2,x
    lda 1,x
    sbc 3,x
    lda 0,x
    ldy 1,x
    bcc @top
    sta ptr
    sty ptr+1
    lda 2,x
    ldy 3,x
    sta ptr2
    sty ptr2+1
    rts
@top:
    sta ptr2
    sty ptr2+1
    lda 2,x
    ldy 3,x
    sta ptr
    sty ptr+1
    rts
end-asm

asm um*
    jsr `order-factors`
    lda ptr2
    sta tmp
    lda #0
    sta tmp+1
    jsr `multiply-byte`
    ldy tmp
    sty 2,x
    ldy ptr2+1
    beq @short
    sty tmp
    jsr `multiply-byte`
    sta 1,x
    lda tmp+1
    sta 0,x
    lda tmp
    sta 3,x
    rts
@short:
    sta 0,x
    stz 1,x
    lda tmp+1
    sta 3,x
    rts
end-asm

\ Stops when the smaller factor has no bits left. Its high byte reaches only the product's.
asm *
    jsr `order-factors`
    inx
    inx
    lda #0
    sta 1,x
    ldy ptr2+1
    beq @low
    ldy ptr
    sty tmp
@high:
    lsr ptr2+1
    bcc @unset
    clc
    adc tmp
@unset:
    asl tmp
    ldy ptr2+1
    bne @high
    sta 1,x
@low:
    bra @test
@add:
    clc
    tya
    adc ptr
    tay
    lda 1,x
    adc ptr+1
    sta 1,x
@shift:
    asl ptr
    rol ptr+1
@test:
    lsr ptr2
    bcs @add
    bne @shift
    sty 0,x
    rts
end-asm

asm m*
    lda 1,x
    eor 3,x
    pha
    jsr abs
    jsr swap
    jsr abs
    jsr `um*`
    pla
    jmi dnegate
    rts
end-asm
