\ Multiplication and division at their smallest. `speed/` has faster ones.

require throw-codes.fs

private

[module] optimizer 0= [if]

\ The four bytes shift right 16 times. Each bit of u1 that falls out says whether to add u2 to the
\ upper two, and the product's low cell comes in behind u1.
\
\   A -> tmp -> 3,x -> 2,x -> C
asm um* ( u1 u2 -- ud )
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
    ror                     ; takes in the sum's carry, or 0 if nothing was added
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

asm * ( n1 n2 -- n3 )
    jsr `um*`
    jmp drop
end-asm

\ The dividend shifts left 16 times. Its high cell becomes the remainder, and the quotient comes in
\ behind its low cell. `tmp` counts the bits.
\
\   tmp+1 <- 3,x <- 2,x <- 5,x <- 4,x
asm um/mod ( ud u1 -- u2 u3 )
    lda 0,x
    ora 1,x
    bne @divide
    lda #<`zero-divisor-error`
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
    sec                     ; try the subtraction, in Y and A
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
    inc 4,x                 ; set the quotient's new bit
@next:
    dec tmp
    bne @bit
    inx
    inx
    jmp swap
end-asm

[then]
