\ Stack primitives, and faster forms of the commonest shuffles.

private

asm drop
    inx
    inx
    rts
end-asm

asm 2drop
    inx
    inx
    inx
    inx
    rts
end-asm

asm dup
    lda 0,x
    ldy 1,x
`push-ay`:
    dex
    dex
    sta 0,x
    sty 1,x
    rts
end-asm

asm ?dup
    lda 0,x
    ora 1,x
    jne dup
    rts
end-asm

asm 2dup
    jsr over
    jmp over
end-asm

asm over
    lda 2,x
    ldy 3,x
    dex
    dex
    sta 0,x
    sty 1,x
    rts
end-asm

asm swap
    lda 0,x
    ldy 2,x
    sta 2,x
    sty 0,x
    lda 1,x
    ldy 3,x
    sta 3,x
    sty 1,x
    rts
end-asm

asm nip
    lda 0,x
    sta 2,x
    lda 1,x
    sta 3,x
    inx
    inx
    rts
end-asm

asm tuck
    jsr swap
    jmp over
end-asm

asm rot
    inx
    inx
    jsr swap
    dex
    dex
    jmp swap
end-asm

asm -rot
    jsr rot
    jmp rot
end-asm

asm pick
    txa
    asl 0,x
    clc
    adc 0,x
    tay
    lda 2,y
    sta 0,x
    lda 3,y
    sta 1,x
    rts
end-asm

asm depth
    txa
    eor #$FF
    sec
    adc #dsp0
    bcs @sound
    ; After an underflow the depth is negative.
    jmp `(-1)`
@sound:
    lsr
    jmp `push-a`
end-asm

asm clear-stack ( i*x -- )
    ldx #dsp0
    rts
end-asm

\ These move their own return address out of the way.
asm >r
    pla
    ply
    sta tmp
    lda 1,x
    pha
    lda 0,x
    pha
    inx
    inx
`return-y`:
    phy
    lda tmp
    pha
    rts
end-asm

asm r>
    pla
    ply
    sta tmp
    dex
    dex
    pla
    sta 0,x
    pla
    sta 1,x
    jmp `return-y`
end-asm

asm r@
    phx
    tsx
    lda $0104,x
    ldy $0105,x
    plx
    jmp `push-ay`
end-asm
