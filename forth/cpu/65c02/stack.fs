\ Stack primitives, and faster forms of the commonest shuffles.

private

asm drop ( x -- )
    inx
    inx
    rts
end-asm

asm 2drop ( x1 x2 -- )
    inx
    inx
    inx
    inx
    rts
end-asm

\ `push-ay` pushes A, with Y as the high byte. It changes only X, N and Z.
asm dup ( x -- x x )
    lda 0,x
    ldy 1,x
`push-ay`:
    dex
    dex
    sta 0,x
    sty 1,x
    rts
end-asm

asm ?dup ( x -- x x | 0 )
    lda 0,x
    ora 1,x
    jne dup
    rts
end-asm

asm 2dup ( x1 x2 -- x1 x2 x1 x2 )
    jsr over
    jmp over
end-asm

asm over ( x1 x2 -- x1 x2 x1 )
    lda 2,x
    ldy 3,x
    dex
    dex
    sta 0,x
    sty 1,x
    rts
end-asm

asm swap ( x1 x2 -- x2 x1 )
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

asm nip ( x1 x2 -- x2 )
    lda 0,x
    sta 2,x
    lda 1,x
    sta 3,x
    inx
    inx
    rts
end-asm

asm tuck ( x1 x2 -- x2 x1 x2 )
    jsr swap
    jmp over
end-asm

asm rot ( x1 x2 x3 -- x2 x3 x1 )
    inx                     ; hide x3, so that `swap` works on the two under it
    inx
    jsr swap
    dex
    dex
    jmp swap
end-asm

asm -rot ( x1 x2 x3 -- x3 x1 x2 )
    jsr rot
    jmp rot
end-asm

asm pick ( xu .. x0 u -- xu .. x0 xu )
    txa
    asl 0,x
    clc
    adc 0,x
    tay                     ; X + 2u; the 2 below steps over u itself
    lda 2,y
    sta 0,x
    lda 3,y
    sta 1,x
    rts
end-asm

asm depth ( -- +n )
    txa
    eor #$FF
    sec
    adc #dsp0               ; dsp0 - X, with C clear if that is negative
    bcs @sound
    jmp `(-1)`              ; any underflow gives -1
@sound:
    lsr
    jmp `push-a`
end-asm

asm clear-stack ( i*x -- )
    ldx #dsp0
    rts
end-asm

\ The words from here on reach under their own return address. `return-y` returns to one that has
\ been pulled into `tmp` (low) and Y (high); it keeps C and V.
asm >r ( x -- )
    pla                     ; the return address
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

asm r> ( -- x )
    pla                     ; the return address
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

asm r@ ( -- x )
    phx
    tsx
    lda $0104,x             ; past the saved X and the return address
    ldy $0105,x
    plx
    jmp `push-ay`
end-asm
