\ Stack primitives, and faster forms of the commonest shuffles.

private

asm 2drop
    inx
    inx
    ldy 0,x
    inx
    inx
    rts
end-asm

asm drop
    ldy 0,x
    inx
    inx
    rts
end-asm

asm nip
    inx
    inx
    rts
end-asm

asm ?dup
    tya
    jne dup
    rts
end-asm

asm dup
    tya
`push-a`:
    dex
    dex
    sty 0,x
    tay
    rts
end-asm

asm 2dup
    jsr over
    jmp over
end-asm

asm over
    lda 0,x
    jmp `push-a`
end-asm

asm swap
    lda 0,x
    sty 0,x
    tay
    rts
end-asm

asm tuck
    lda 0,x
    sty 0,x
    dex
    dex
    sta 0,x
    rts
end-asm

asm rot
    lda 0,x
    sty 0,x
    ldy 2,x
    sta 2,x
    rts
end-asm

asm -rot
    lda 2,x
    sty 2,x
    ldy 0,x
    sta 0,x
    rts
end-asm

asm pick
    stx tmp
    tya
    asl
    adc tmp
    tax
    ldy 0,x
    ldx tmp
    rts
end-asm

asm depth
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

\ These move their own return address out of the way.
asm >r
    pla
    phy
    pha
    jmp drop
end-asm

asm r>
    dex
    dex
    sty 0,x
    pla
    ply
    pha
    rts
end-asm

asm r@
    lda 3,s
    jmp `push-a`
end-asm
