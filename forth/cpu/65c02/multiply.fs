\ Multiplication and division at their smallest. `speed/` has faster ones.

private

[module] optimizer 0= [if]

asm um*
    lda #0
    sta tmp
    ldy #16
    lsr 3,x
    ror 2,x
@bit:
    bcc @shift
    clc
    pha
    lda tmp
    adc 0,x
    sta tmp
    pla
    adc 1,x
@shift:
    ror
    ror tmp
    ror 3,x
    ror 2,x
    dey
    bne @bit
    sta 1,x
    lda tmp
    sta 0,x
    rts
end-asm

asm *
    jsr `um*`
    jmp drop
end-asm

asm um/mod
    lda 0,x
    ora 1,x
    bne @divide
    lda #-10
    jmp `throw-a`
@divide:
    lda #16
    sta tmp
@bit:
    asl 4,x
    rol 5,x
    rol 2,x
    rol 3,x
    ; The remainder has a 17th bit, in which case the divisor always fits.
    ror tmp+1
    sec
    lda 2,x
    sbc 0,x
    tay
    lda 3,x
    sbc 1,x
    bcs @fits
    bit tmp+1
    bpl @next
@fits:
    sta 3,x
    sty 2,x
    inc 4,x
@next:
    dec tmp
    bne @bit
    inx
    inx
    jmp swap
end-asm

[then]
