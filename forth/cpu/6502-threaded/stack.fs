\ The data stack and the return stack.
\
\ A word that pushes moves X first. One `cpx` then finds both too few cells and no room, as X has
\ wrapped to $FF or $FE if the stack was full.

require throw-codes.fs

threaded-assembly
private

\ Each primitive checks the stack for itself.
override : ?stack ( -- )  ;

asm clear-stack ( i*x -- )
    ldx #`stack-cells`
    jmp next
end-asm

asm depth ( -- +n )
    txa                 ; stack-cells - X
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
    sec                 ; X + u + 1
    adc w
    bcs @absent
    bmi @absent
    tay
    lda lows,y
    sta lows,x
    lda highs,y
    jmp `restore-set-high`
@absent:
    lda #<`stack-underflow-error`
    jmp `throw-a`
end-asm

asm r@ ( -- x )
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

asm r> ( -- x )
    pla
    sta lows-1,x
    pla
    jmp `push-high`
end-asm

\ Exchanges the second cell with the third, and leaves the rest to `swap`.
asm rot ( x1 x2 x3 -- x2 x3 x1 )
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

asm swap ( x1 x2 -- x2 x1 )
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

asm 2dup ( x1 x2 -- x1 x2 x1 x2 )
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

asm over ( x1 x2 -- x1 x2 x1 )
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

asm dup ( x -- x x )
    dex
    cpx #`stack-cells`-1
    jcs `stack-fault`
    lda lows+1,x
    sta lows,x
    lda highs+1,x
    sta highs,x
    jmp next
end-asm

asm >r ( x -- )
    lda highs,x
    pha
    lda lows,x
    pha
    jmp drop
end-asm

asm 2drop ( x1 x2 -- )
    inx
    jmp drop
end-asm

asm drop ( x -- )
    txa
    jmi `stack-fault`
    inx
    jmp next
end-asm

asm ?dup ( x -- 0 | x x )
    lda lows,x
    ora highs,x
    jne dup
    jmp `check-top`
end-asm

asm nip ( x1 x2 -- x2 )
    inx
    lda lows-1,x
    sta lows,x
    lda highs-1,x
    jmp `set-high`
end-asm

asm tuck ( x1 x2 -- x2 x1 x2 )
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
