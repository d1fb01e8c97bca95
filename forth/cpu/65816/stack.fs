\ Stack primitives, and faster forms of the commonest shuffles.

private

asm 2drop ( x1 x2 -- )
    inx
    inx
    ldy 0,x
    inx
    inx
    rts
end-asm

asm drop ( x -- )
    ldy 0,x
    inx
    inx
    rts
end-asm

asm nip ( x1 x2 -- x2 )
    inx
    inx
    rts
end-asm

asm ?dup ( x -- 0 | x x )
    tya
    jne dup
    rts
end-asm

\ `push-a` ends a word by pushing A, which it keeps. Unlike `push`, it does not check for overflow.
asm dup ( x -- x x )
    tya
`push-a`:
    dex
    dex
    sty 0,x
    tay
    rts
end-asm

asm 2dup ( x1 x2 -- x1 x2 x1 x2 )
    jsr over
    jmp over
end-asm

asm over ( x1 x2 -- x1 x2 x1 )
    lda 0,x
    jmp `push-a`
end-asm

asm swap ( x1 x2 -- x2 x1 )
    lda 0,x
    sty 0,x
    tay
    rts
end-asm

asm tuck ( x1 x2 -- x2 x1 x2 )
    lda 0,x
    sty 0,x
    dex
    dex
    sta 0,x
    rts
end-asm

asm rot ( x1 x2 x3 -- x2 x3 x1 )
    lda 0,x
    sty 0,x
    ldy 2,x
    sta 2,x
    rts
end-asm

asm -rot ( x1 x2 x3 -- x3 x1 x2 )
    lda 2,x
    sty 2,x
    ldy 0,x
    sta 0,x
    rts
end-asm

asm pick ( i*x u -- i*x x )
    stx tmp
    tya
    asl
    adc tmp             ; the shift has cleared the carry
    tax
    ldy 0,x
    ldx tmp
    rts
end-asm

asm depth ( -- +n )
    ; (dsp0 - X) / 2, with its sign
    txa
    eor #$FFFF
    sec
    adc #dsp0
    cmp #$8000
    ror
    jmp `push-a`
end-asm

asm clear-stack ( i*x -- )
    ldx #dsp0
    rts
end-asm

\ The return address of the call lies on top of the cell that these mean.
asm >r ( x -- )
    pla
    phy
    pha
    jmp drop
end-asm

asm r> ( -- x )
    dex
    dex
    sty 0,x
    pla
    ply
    pha
    rts
end-asm

asm r@ ( -- x )
    lda 3,s
    jmp `push-a`
end-asm
