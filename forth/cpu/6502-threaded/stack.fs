\ The data stack and the return stack.

threaded-assembly
private

\ Each primitive checks the stack for itself.
override : ?stack ( -- )  ;

asm clear-stack ( i*x -- )
    ldx #`stack-cells`
    jmp next
end-asm

asm depth
    txa
    eor #$FF
    sec
    adc #`stack-cells`
    jmp `push-a`
end-asm

asm pick ( i*x u -- i*x x )
    jsr point
    lda w+1
    bne @absent
    txa
    sec
    adc w
    bcs @absent
    bmi @absent
    tay
    lda lows,y
    sta lows,x
    lda highs,y
    jmp `restore-set-high`
@absent:
    lda #-4
    jmp `throw-a`
end-asm

asm r@
    pla
    sta lows-1,x
    pla
    pha
    sta w
    lda lows-1,x
    pha
    lda w
    jmp `push-high`
end-asm

asm r>
    pla
    sta lows-1,x
    pla
    jmp `push-high`
end-asm

asm rot
    lda lows+2,x
    pha
    lda lows+1,x
    sta lows+2,x
    pla
    sta lows+1,x
    lda highs+2,x
    pha
    lda highs+1,x
    sta highs+2,x
    pla
    sta highs+1,x
    cpx #`stack-cells`-2
    jcc swap
    jmp `stack-fault`
end-asm

asm swap
    cpx #`stack-cells`-1
    jcs `stack-fault`
    lda lows,x
    sta w
    lda lows+1,x
    sta lows,x
    lda w
    sta lows+1,x
    lda highs,x
    sta w
    lda highs+1,x
    sta highs,x
    lda w
    sta highs+1,x
    jmp next
end-asm

asm 2dup
    dex
    dex
    cpx #`stack-cells`-3
    jcs `stack-fault`
    lda lows+3,x
    sta lows+1,x
    lda highs+3,x
    sta highs+1,x
    jmp `copy-third`
end-asm

asm over
    dex
    cpx #`stack-cells`-2
    jcs `stack-fault`
`copy-third`:
    lda lows+2,x
    sta lows,x
    lda highs+2,x
    sta highs,x
    jmp next
end-asm

asm dup
    dex
    cpx #`stack-cells`-1
    jcs `stack-fault`
    lda lows+1,x
    sta lows,x
    lda highs+1,x
    sta highs,x
    jmp next
end-asm

asm >r
    lda highs,x
    pha
    lda lows,x
    pha
    jmp drop
end-asm

asm 2drop
    inx
    jmp drop
end-asm

asm drop
    txa
    jmi `stack-fault`
    inx
    jmp next
end-asm

asm ?dup
    lda lows,x
    ora highs,x
    jne dup
    jmp `check-top`
end-asm

asm nip
    inx
    lda lows-1,x
    sta lows,x
    lda highs-1,x
    jmp `set-high`
end-asm

asm tuck
    dex
    cpx #`stack-cells`-2
    jcs `stack-fault`
    lda lows+2,x
    sta w
    lda lows+1,x
    sta lows,x
    sta lows+2,x
    lda w
    sta lows+1,x
    lda highs+2,x
    sta w
    lda highs+1,x
    sta highs,x
    sta highs+2,x
    lda w
    sta highs+1,x
    jmp next
end-asm

fast -rot 2swap 2over
