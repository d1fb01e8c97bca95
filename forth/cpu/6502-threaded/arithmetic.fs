\ Sums, bits and comparisons.

threaded-assembly
private

asm +
    inx
    clc
    lda lows,x
    adc lows-1,x
    sta lows,x
    lda highs,x
    adc highs-1,x
    jmp `set-high`
end-asm

asm -
    inx
    sec
    lda lows,x
    sbc lows-1,x
    sta lows,x
    lda highs,x
    sbc highs-1,x
    jmp `set-high`
end-asm

asm and
    inx
    lda lows,x
    and lows-1,x
    sta lows,x
    lda highs,x
    and highs-1,x
    jmp `set-high`
end-asm

asm or
    inx
    lda lows,x
    ora lows-1,x
    sta lows,x
    lda highs,x
    ora highs-1,x
    jmp `set-high`
end-asm

asm xor
    inx
    lda lows,x
    eor lows-1,x
    sta lows,x
    lda highs,x
    eor highs-1,x
    jmp `set-high`
end-asm

asm invert
    clc
    bcc `subtract-from-0`
end-asm

asm abs
    lda highs,x
    jpl `check-top`
    jmp negate
end-asm

asm negate
    sec
`subtract-from-0`:
    lda #0
    sbc lows,x
    sta lows,x
    lda #0
    sbc highs,x
    jmp `set-high`
end-asm

asm cell+
    inc lows,x
    bne `1+`
    inc highs,x
    jmp `1+`
end-asm

asm 1+
    inc lows,x
    bne @done
    inc highs,x
@done:
    jmp `check-top`
end-asm

asm 1-
    lda lows,x
    bne @low
    dec highs,x
@low:
    dec lows,x
    jmp `check-top`
end-asm

asm 2*
    asl lows,x
    rol highs,x
    jmp `check-top`
end-asm

asm 2/
    lda highs,x
    cmp #$80
    ror
    ror lows,x
    jmp `set-high`
end-asm

\ Take a count into Y, at most 16, and give the high byte of the cell below it.
asm shift-count
    jsr point
    inx
    ldy #16
    lda w+1
    bne @enough
    cpy w
    bcc @enough
    ldy w
@enough:
    lda highs,x
    rts
end-asm

asm lshift
    jsr `shift-count`
@more:
    dey
    jmi `restore-set-high`
    asl lows,x
    rol
    jmp @more
end-asm

asm rshift
    jsr `shift-count`
@more:
    dey
    jmi `restore-set-high`
    lsr
    ror lows,x
    jmp @more
end-asm

asm =
    lda lows,x
    eor lows+1,x
    bne @known
    lda highs,x
    eor highs+1,x
@known:
    cmp #1
    jmp `pop-borrow-flag`
end-asm

asm <>
    lda lows,x
    eor lows+1,x
    bne @known
    lda highs,x
    eor highs+1,x
@known:
    eor #$FF
    cmp #$FF
    jmp `pop-borrow-flag`
end-asm

asm 0=
    lda lows,x
    ora highs,x
    cmp #1
    jmp `borrow-flag`
end-asm

asm 0<
    lda #$7F
    cmp highs,x
    jmp `borrow-flag`
end-asm

asm u<
    lda lows+1,x
    cmp lows,x
    lda highs+1,x
    sbc highs,x
    jmp `pop-borrow-flag`
end-asm

asm u>
    lda lows,x
    cmp lows+1,x
    lda highs,x
    sbc highs+1,x
    jmp `pop-borrow-flag`
end-asm

asm >
    lda lows,x
    cmp lows+1,x
    lda highs,x
    sbc highs+1,x
    jmp `less-flag`
end-asm

asm <
    lda lows+1,x
    cmp lows,x
    lda highs+1,x
    sbc highs,x
`less-flag`:                ; the difference is negative if N and V differ
    bvs @inverted
    eor #$80
@inverted:
    asl
    jmp `pop-borrow-flag`
end-asm

asm max
    lda #$80
    bne `keep-one`
end-asm

asm min
    lda #0
`keep-one`:                 ; bit 7 of A asks for the greater
    sta w
    lda lows+1,x
    cmp lows,x
    lda highs+1,x
    sbc highs,x
    bvc @signed
    eor #$80
@signed:
    eor w
    jpl nip
    inx
    jmp `check-top`
end-asm

asm s>d
    dex
    cpx #`stack-cells`-1
    jcs `stack-fault`
    lda #$7F
    cmp highs+1,x
    jmp `borrow-flag`
end-asm

fast within
