\ Small words on cells and pairs.

private

asm 2@
    jsr `pop-pointer`
    dex
    dex
    dex
    dex
    lda (ptr)
    sta 0,x
    lda (ptr),y
    sta 1,x
    iny
    lda (ptr),y
    sta 2,x
    iny
    lda (ptr),y
    sta 3,x
    rts
end-asm

asm 2!
    jsr `pop-pointer`
    dey
@byte:
    lda 0,x
    sta (ptr),y
    inx
    iny
    cpy #4
    bne @byte
    rts
end-asm

asm 2swap
    jsr @cell
    inx
    inx
    jsr @cell
    dex
    dex
    rts
@cell:
    lda 0,x
    ldy 4,x
    sta 4,x
    sty 0,x
    lda 1,x
    ldy 5,x
    sta 5,x
    sty 1,x
    rts
end-asm

\ Set N if the second cell is less than the top one.
asm compare-signed
    lda 2,x
    cmp 0,x
    lda 3,x
    sbc 1,x
    bvc @done
    eor #$80
@done:
    rts
end-asm

asm min
    jsr `compare-signed`
    jpl nip
    inx
    inx
    rts
end-asm

asm max
    jsr `compare-signed`
    jmi nip
    inx
    inx
    rts
end-asm

asm >
    jsr swap
    jmp `<`
end-asm

asm <>
    jsr `=`
    jmp `0=`
end-asm

asm within
    jsr over
    jsr `-`
    lda 0,x
    pha
    lda 1,x
    pha
    inx
    inx
    jsr `-`
    ply
    pla
    jsr `push-ay`
    jmp `u<`
end-asm

asm negate
    sec
`borrow-negate`:
    lda #0
    sbc 0,x
    sta 0,x
    lda #0
    sbc 1,x
    sta 1,x
    rts
end-asm

asm abs
    lda 1,x
    jmi negate
    rts
end-asm

asm roll
    lda 1,x
    bne @short
    asl 0,x
    bcs @short
    inx
    inx
    txa
    adc $FE,x
    bcs @short
    cmp #dsp0
    bcs @short
    stx tmp
    tay
    lda 1,y
    pha
    lda 0,y
    pha
@byte:
    cpy tmp
    beq @top
    dey
    lda 0,y
    sta 2,y
    bra @byte
@top:
    pla
    sta 0,x
    pla
    sta 1,x
    rts
@short:
    jmp underflow
end-asm

asm value-action
    jmp `@`
end-asm

asm defer-action
    jsr `@`
    jmp execute
end-asm
