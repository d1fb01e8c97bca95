\ Division that is quick for small operands, and the digits of a number.

private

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
    stz tmp
    lda 3,x
    sta ptr2
    cmp ptr
    lda 0,x
    sta ptr2+1
    tay
    sbc ptr+1
    lda 1,x
    sbc #0
    bcc @last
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

asm /mod
    lda 0,x
    ldy 1,x
    stz 0,x
    stz 1,x
    dex
    dex
    sta 0,x
    sty 1,x
    tya
    ora 5,x
    jpl `um/mod`
    lda 5,x
    jpl `sm/rem`
    dec 2,x
    dec 3,x
    jmp `sm/rem`
end-asm

asm sm/rem
    lda 3,x
    eor 1,x
    pha
    lda 3,x
    pha
    jsr abs
    inx
    inx
    jsr dabs
    dex
    dex
    jsr `um/mod`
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

\ A remainder whose sign is not the divisor's is one divisor short.
asm fm/mod
    lda 0,x
    pha
    lda 1,x
    pha
    jsr `sm/rem`
    ply
    lda 2,x
    ora 3,x
    beq @exact
    tya
    eor 3,x
    bpl @exact
    pla
    clc
    adc 2,x
    sta 2,x
    tya
    adc 3,x
    sta 3,x
    jmp `1-`
@exact:
    pla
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

asm */mod
    jsr `>r`
    jsr `m*`
    jsr `r>`
    jmp `sm/rem`
end-asm

asm */
    jsr `*/mod`
    jmp nip
end-asm

asm hold
    lda held
    cmp #<`hold-start`
    bne @room
    lda #-17
    jmp `throw-a`
@room:
    tay
    bne @same
    dec held+1
@same:
    dey
    sty held
    sty ptr
    lda held+1
    sta ptr+1
    lda 0,x
    sta (ptr)
    inx
    inx
    rts
end-asm

\ Divides a byte at a time, from the highest.
asm #
    lda base
    sta ptr
    bne @divide
    lda #-10
    jmp `throw-a`
@divide:
    lda #0
    jsr @cell
    inx
    inx
    jsr @cell
    dex
    dex
    cmp #10
    bcc @decimal
    adc #6
@decimal:
    adc #'0'
    jsr `push-a`
    jmp hold
@cell:
    inx
    jsr @byte
    dex
@byte:
    ldy 0,x
    bne @work
    cmp #0
    beq @done
@work:
    sty tmp
    jsr `divide-byte`
    ldy tmp
    sty 0,x
@done:
    rts
end-asm

asm #s
@digit:
    jsr `#`
    lda 0,x
    ora 1,x
    ora 2,x
    ora 3,x
    bne @digit
    rts
end-asm
