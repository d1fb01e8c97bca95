\ Multiplication and division.

private

\ Stops after the highest set bit of the top cell.
asm *
    jsr point
    inx
    sty tmp
@bit:
    lsr w+1
    ror w
    bcc @shift
    clc
    lda tmp
    adc lows,x
    sta tmp
    tya
    adc highs,x
    tay
@shift:
    asl lows,x
    rol highs,x
    lda w
    ora w+1
    bne @bit
    lda tmp
    sta lows,x
    tya
    jmp `restore-set-high`
end-asm

\ The product's high cell, in A and `w`, shifts into the place of the second factor.
asm um*
    cpx #`stack-cells`-1
    jcs `stack-fault`
    sty `saved-y`
    lda #0
    sta w
    ldy #17
@bit:
    ror
    ror w
    ror highs+1,x
    ror lows+1,x
    bcc @next
    pha
    clc
    lda w
    adc lows,x
    sta w
    pla
    adc highs,x
@next:
    dey
    bne @bit
    pha
    lda w
    sta lows,x
    pla
    jmp `restore-set-high`
end-asm

\ The quotient shifts into `w`, in place of the dividend's low cell; A and `ptr` hold the rest.
asm um/mod
    jsr `pop-three`
    lda tmp
    ora tmp+1
    beq @by_zero
    lda ptr
    cmp tmp
    lda ptr+1
    sbc tmp+1
    bcs @too_big
    stx `saved-x`
    lda ptr+1
    ldy #16
@bit:
    asl w
    rol w+1
    rol ptr
    rol
    bcs @subtract
    cmp tmp+1
    bcc @next
    bne @subtract
    ldx ptr
    cpx tmp
    bcc @next
@subtract:
    tax
    lda ptr
    sbc tmp
    sta ptr
    txa
    sbc tmp+1
    inc w
@next:
    dey
    bne @bit
    ldx `saved-x`
    dex
    sta highs,x
    lda ptr
    sta lows,x
    ldy `saved-y`
    lda w+1
    jmp `push-w`
@by_zero:
    lda #-10
    jmp `throw-a`
@too_big:
    lda #-11
    jmp `throw-a`
end-asm
