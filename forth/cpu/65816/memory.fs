\ Fetching, storing and copying. A byte is read or written alone, as its neighbour may be a device.

private

asm @ ( addr -- x )
    lda 0,y
    tay
    rts
end-asm

asm c@ ( addr -- char )
    lda #0              ; the byte's load leaves this high byte alone
    sep #$20
    lda 0,y
    rep #$20
    tay
    rts
end-asm

asm ! ( x addr -- )
    lda 0,x
    sta 0,y
    jmp `2drop`
end-asm

asm c! ( char addr -- )
    sep #$20
    lda 0,x
    sta 0,y
    rep #$20
    jmp `2drop`
end-asm

asm +! ( n addr -- )
    lda 0,x
    clc
    adc 0,y
    sta 0,y
    jmp `2drop`
end-asm

\ Stores without reading back, so that it also fills a device or a screen.
\ `3drop` ends a word by dropping three cells.
asm fill ( addr u char -- )
    phx
    tya
    ldy 0,x             ; Y counts, and X is the address
    beq @done
    pha
    lda 2,x
    tax
    pla
    sep #$20
@byte:
    sta a:0,x           ; absolute, or it would count from the direct page
    inx
    dey
    bne @byte
    rep #$20
@done:
    plx
`3drop`:
    inx
    inx
    jmp `2drop`
end-asm

\ A block move takes its source in X, its destination in Y, and one less than its count in A.
asm cmove ( addr1 addr2 u -- )
    tya
    jeq `3drop`
    phx
    dey
    phy
    ldy 0,x
    lda 2,x
    tax
    pla
    mvn #0,#0
    plx
    jmp `3drop`
end-asm

asm cmove> ( addr1 addr2 u -- )
    tya
    jeq `3drop`
    phx
    dey
    sty tmp
    tya
    clc
    adc 0,x             ; `mvp` starts from the last byte of each region
    tay
    lda tmp
    clc
    adc 2,x
    tax
    lda tmp
    mvp #0,#0
    plx
    jmp `3drop`
end-asm

asm move ( addr1 addr2 u -- )
    lda 2,x
    cmp 0,x
    jcc `cmove>`        ; going up, the top must be read before it is overwritten
    jmp cmove
end-asm
