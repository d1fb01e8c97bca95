\ Small words on cells and pairs.

private

asm 2@ ( addr -- x1 x2 )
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

asm 2! ( x1 x2 addr -- )
    jsr `pop-pointer`
    dey
@byte:
    lda 0,x                 ; a pair lies in memory just as on the stack
    sta (ptr),y
    inx
    iny
    cpy #4
    bne @byte
    rts
end-asm

asm 2swap ( x1 x2 x3 x4 -- x3 x4 x1 x2 )
    jsr @cell
    inx
    inx
    jsr @cell
    dex
    dex
    rts
@cell:
    ; Exchange the top cell with the third.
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

\ Set N if the second cell is less than the top one. Changes A; drops nothing.
asm compare-signed
    lda 2,x
    cmp 0,x
    lda 3,x
    sbc 1,x
    bvc @done
    eor #$80                ; after an overflow the sign is the wrong way round
@done:
    rts
end-asm

asm min ( n1 n2 -- n3 )
    jsr `compare-signed`
    jpl nip
    inx
    inx
    rts
end-asm

asm max ( n1 n2 -- n3 )
    jsr `compare-signed`
    jmi nip
    inx
    inx
    rts
end-asm

asm > ( n1 n2 -- flag )
    jsr swap
    jmp `<`
end-asm

asm <> ( x1 x2 -- flag )
    jsr `=`
    jmp `0=`
end-asm

asm within ( x1 x2 x3 -- flag )
    jsr over
    jsr `-`                 ; x3 - x2 waits on the return stack
    lda 0,x
    pha
    lda 1,x
    pha
    inx
    inx
    jsr `-`                 ; x1 - x2
    ply
    pla
    jsr `push-ay`
    jmp `u<`
end-asm

\ Leaves C set if n1 was 0. `borrow-negate` takes that C, to negate the high cell of a double.
asm negate ( n1 -- n2 )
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

asm abs ( n -- u )
    lda 1,x
    jmi negate
    rts
end-asm

\ Checks the depth itself, as that depends on u.
asm roll ( xu .. x0 u -- .. x0 xu )
    lda 1,x
    bne @short
    asl 0,x
    bcs @short
    inx
    inx
    txa
    adc $FE,x               ; C is clear: X + 2u, the address of xu
    bcs @short
    cmp #dsp0
    bcs @short
    stx tmp
    tay
    lda 1,y                 ; xu waits on the return stack
    pha
    lda 0,y
    pha
@byte:
    ; Move the cells above it one place deeper.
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

asm value-action ( addr -- x )
    jmp `@`
end-asm

asm defer-action ( i*x addr -- j*x )
    jsr `@`
    jmp execute
end-asm
