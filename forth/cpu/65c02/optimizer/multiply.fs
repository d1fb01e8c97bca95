\ Multiplication and division that are quick for small operands, the usual case.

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

\ Divide A and the byte in `tmp` by the byte in `ptr`: the quotient replaces `tmp`, and A keeps the
\ remainder. Each quotient bit comes in by the next shift.
asm divide-byte
    ldy #4
    asl tmp
@pair:
    rol
    bcs @fits
    cmp ptr
    bcc @first
@fits:
    sbc ptr
    sec
@first:
    rol tmp
    rol
    bcs @again
    cmp ptr
    bcc @second
@again:
    sbc ptr
    sec
@second:
    rol tmp
    dey
    bne @pair
    rts
end-asm

\ The same for a divisor of 16 bits in `ptr`, with the remainder in `ptr2`.
asm divide-wide
    lda #8
    sta tmp+1
    asl tmp
@bit:
    rol ptr2
    rol ptr2+1
    lda ptr2
    bcs @fits
    cmp ptr
    lda ptr2+1
    sbc ptr+1
    bcc @next
    lda ptr2
@fits:
    sbc ptr
    sta ptr2
    lda ptr2+1
    sbc ptr+1
    sta ptr2+1
    sec
@next:
    rol tmp
    dec tmp+1
    bne @bit
    rts
end-asm

\ A quotient byte is 0 without any work if what it divides is less than the divisor.
asm um/mod
    lda 0,x
    sta ptr
    ldy 1,x
    inx
    inx
    sty ptr+1
    tya
    bne @wide
    lda ptr
    beq @zero
    ldy 3,x
    sty tmp
    lda 0,x
    bne @upper
    cpy ptr
    bcs @upper
    tya
    stz tmp
    bra @lower
@upper:
    jsr `divide-byte`
@lower:
    ldy tmp
    sty 1,x
    ldy 2,x
    sty tmp
    jsr `divide-byte`
    stz 3,x
@finish:
    sta 2,x
    lda tmp
    sta 0,x
    rts
@zero:
    lda #-10
    jmp `throw-a`
@wide:
    lda 3,x
    sta ptr2
    stz ptr2+1
    stz tmp
    ldy 0,x
    tya
    ora 1,x
    beq @last
    lda 3,x
    sta tmp
    sty ptr2
    lda 1,x
    sta ptr2+1
    jsr `divide-wide`
@last:
    lda tmp
    sta 1,x
    lda 2,x
    sta tmp
    jsr `divide-wide`
    lda ptr2+1
    sta 3,x
    lda ptr2
    bra @finish
end-asm

asm negate
    sec
    lda #0
    sbc 0,x
    sta 0,x
    lda #0
    sbc 1,x
    sta 1,x
    rts
end-asm

asm abs
    lda 1,x
    jmi negate
    rts
end-asm

asm /mod
    lda 1,x
    ora 3,x
    bmi @signed
@unsigned:
    lda 0,x
    ldy 1,x
    stz 0,x
    stz 1,x
    dex
    dex
    sta 0,x
    sty 1,x
    jmp `um/mod`
@signed:
    lda 3,x
    eor 1,x
    pha
    lda 3,x
    pha
    jsr abs
    inx
    inx
    jsr abs
    dex
    dex
    jsr @unsigned
    pla
    bpl @quotient
    inx
    inx
    jsr negate
    dex
    dex
@quotient:
    pla
    jmi negate
    rts
end-asm

asm /
    jsr `/mod`
    jmp nip
end-asm

asm mod
    jsr `/mod`
    inx
    inx
    rts
end-asm
