\ Multiplication that is quick for small operands, the usual case.

private

\ Add `ptr`, times the byte in `tmp`, to the 16 bits in A (high) and `tmp+1`. The 24-bit sum ends
\ in A, `tmp+1` and `tmp`. Changes Y and `tmp+2`.
\
\   C -> A -> tmp+1 -> tmp -> C       each bit that falls out says whether to add
asm multiply-byte
    ldy #4                  ; two bits a turn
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
    ror                     ; takes in the sum's carry, or 0 if nothing was added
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

\ Put the smaller of the top two cells in `ptr2` and the other in `ptr`, without signs. Changes A
\ and Y; drops nothing.
asm order-factors
    lda 0,x
    cmp 2,x
    lda 1,x
    sbc 3,x
    lda 0,x
    ldy 1,x
    bcc @top                ; the loads have kept C: the top cell is the smaller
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

\ Multiplies by each byte of the smaller factor, and skips its high byte if that is 0.
asm um* ( u1 u2 -- ud )
    jsr `order-factors`
    lda ptr2
    sta tmp
    lda #0
    sta tmp+1
    jsr `multiply-byte`
    ldy tmp
    sty 2,x                 ; the product's lowest byte is final
    ldy ptr2+1
    beq @short
    sty tmp
    jsr `multiply-byte`     ; adds to the two bytes above that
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

\ Stops when the smaller factor has no bits left. Its high byte reaches only the product's, so that
\ part comes first, in A. Then the product grows in Y (low) and 1,x.
asm * ( n1 n2 -- n3 )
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
    bra @test               ; Y is 0 either way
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
    bne @shift              ; Z is still that of the `lsr`
    sty 0,x
    rts
end-asm

asm m* ( n1 n2 -- d )
    lda 1,x
    eor 3,x
    pha                     ; bit 7 is the product's sign
    jsr abs
    jsr swap
    jsr abs
    jsr `um*`
    pla
    jmi dnegate
    rts
end-asm
