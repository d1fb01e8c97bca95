\ Division that is quick for small operands, and the digits of a number.

require throw-codes.fs

private

\ Divide the 16 bits in A (high) and `tmp` by the byte in `ptr`, which must be greater than A. The
\ quotient replaces `tmp`, and A keeps the remainder. Changes Y.
\
\   C <- A <- tmp <- C       each quotient bit comes in by the next shift
asm divide-byte
    ldy #4                  ; two bits a turn
    asl tmp
@pair:
    rol
    bcs @fits               ; with a ninth bit the divisor always fits
    cmp ptr
    bcc @first
@fits:
    sbc ptr
    sec                     ; the quotient's bit; after a ninth bit, `sbc` has cleared C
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

\ Divide the 24 bits in `ptr2` (high) and `tmp` by the cell in `ptr`, which must be greater than
\ `ptr2`. The quotient replaces `tmp`, and `ptr2` keeps the remainder. Changes A and `tmp+1`.
asm divide-wide
    lda #8
    sta tmp+1
    asl tmp
@bit:
    rol ptr2
    rol ptr2+1
    lda ptr2
    bcs @fits               ; with a 17th bit the divisor always fits
    cmp ptr
    lda ptr2+1
    sbc ptr+1
    bcc @next
    lda ptr2
@fits:
    sbc ptr                 ; C is set either way
    sta ptr2
    lda ptr2+1
    sbc ptr+1
    sta ptr2+1
    sec                     ; the quotient's bit
@next:
    rol tmp
    dec tmp+1
    bne @bit
    rts
end-asm

\ Finds the quotient a byte at a time. Its high byte is 0 without any work if what that divides is
\ less than the divisor. Once the divisor is in `ptr`, the dividend's bytes are, from the highest:
\
\   1,x   0,x   3,x   2,x
asm um/mod ( ud u1 -- u2 u3 )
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
    ldy 3,x                 ; the divisor is a byte, so 1,x is 0 if the quotient fits
    sty tmp
    lda 0,x
    bne @upper
    cpy ptr
    bcs @upper
    tya                     ; less than the divisor: it is the remainder so far
    stz tmp
    bra @lower
@upper:
    jsr `divide-byte`
@lower:
    ldy tmp
    sty 1,x                 ; the quotient's high byte
    ldy 2,x
    sty tmp
    jsr `divide-byte`
    stz 3,x
@finish:
    ; A has the remainder's low byte, and `tmp` the quotient's.
    sta 2,x
    lda tmp
    sta 0,x
    rts
@zero:
    lda #<`zero-divisor-error`
    jmp `throw-a`
@wide:
    ; Compare the three high bytes with the divisor, and put the lower two in `ptr2`.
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
    bcc @last               ; less: they are the remainder so far
    lda 3,x
    sta tmp
    sty ptr2
    lda 1,x
    sta ptr2+1
    jsr `divide-wide`
@last:
    lda tmp
    sta 1,x                 ; the quotient's high byte
    lda 2,x
    sta tmp
    jsr `divide-wide`
    lda ptr2+1
    sta 3,x
    lda ptr2
    bra @finish
end-asm

asm /mod ( n1 n2 -- n3 n4 )
    lda 0,x                 ; slip a 0 under n2, to make n1 a double
    ldy 1,x
    stz 0,x
    stz 1,x
    dex
    dex
    sta 0,x
    sty 1,x
    tya
    ora 5,x
    jpl `um/mod`            ; neither is negative
    lda 5,x
    jpl `sm/rem`
    dec 2,x                 ; n1 is negative, so its high cell is -1
    dec 3,x
    jmp `sm/rem`
end-asm

\ A negative dividend is negated on the way in, and its remainder on the way out.
asm sm/rem ( d n1 -- n2 n3 )
    ldy 3,x                 ; the dividend's sign; `dnegate` keeps Y
    bpl @divide
    inx
    inx
    jsr dnegate
    dex
    dex
    jsr @divide
    inx
    inx
    jsr negate
    dex
    dex
@done:
    rts
@divide:
    tya
    eor 1,x
    pha                     ; bit 7 is the quotient's sign
    jsr abs
    jsr `um/mod`
    pla
    bpl @done
    jmp negate
end-asm

\ A remainder whose sign is not the divisor's is one divisor short.
asm fm/mod ( d n1 -- n2 n3 )
    lda 0,x                 ; the divisor waits on the return stack
    pha
    lda 1,x
    pha
    jsr `sm/rem`
    ply                     ; its high byte
    lda 2,x
    ora 3,x
    beq @exact
    tya
    eor 3,x
    bpl @exact
    pla                     ; its low byte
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

asm / ( n1 n2 -- n3 )
    jsr `/mod`
    jmp nip
end-asm

asm mod ( n1 n2 -- n3 )
    jsr `/mod`
    inx
    inx
    rts
end-asm

asm */mod ( n1 n2 n3 -- n4 n5 )
    jsr `>r`
    jsr `m*`
    jsr `r>`
    jmp `sm/rem`
end-asm

asm */ ( n1 n2 n3 -- n4 )
    jsr `*/mod`
    jmp nip
end-asm

asm hold ( char -- )
    lda held
    cmp #<`hold-start`      ; the buffer is shorter than a page, so the low byte tells
    bne @room
    lda #<`hold-overflow-error`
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

\ For a base that is 0, or beyond a byte.
: hold-any-digit ( ud1 -- ud2 )  base @ ud/mod rot >digit hold ;

\ Divides a byte at a time, from the highest, with the remainder so far in A.
asm # ( ud1 -- ud2 )
    lda base+1
    bne @general
    lda base
    sta ptr
    bne @divide
@general:
    jmp `hold-any-digit`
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
    adc #'A'-'9'-2          ; C is set, and this clears it
@decimal:
    adc #'0'
    jsr `push-a`
    jmp hold
@cell:
    ; Divide the cell at X in place.
    inx
    jsr @byte
    dex                     ; and fall through for the low byte
@byte:
    ldy 0,x
    bne @work
    cmp #0
    beq @done               ; nothing to divide
@work:
    sty tmp
    jsr `divide-byte`
    ldy tmp
    sty 0,x
@done:
    rts
end-asm

asm #s ( ud1 -- ud2 )
@digit:
    jsr `#`
    lda 0,x
    ora 1,x
    ora 2,x
    ora 3,x
    bne @digit
    rts
end-asm
