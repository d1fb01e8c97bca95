\ Fetching, storing and copying. A byte is read or written alone, as its neighbour may be a device.

private

asm @
    lda 0,y
    tay
    rts
end-asm

asm c@
    lda #0
    sep #$20
    lda 0,y
    rep #$20
    tay
    rts
end-asm

asm !
    lda 0,x
    sta 0,y
    jmp `2drop`
end-asm

asm c!
    sep #$20
    lda 0,x
    sta 0,y
    rep #$20
    jmp `2drop`
end-asm

asm +!
    lda 0,x
    clc
    adc 0,y
    sta 0,y
    jmp `2drop`
end-asm

\ Stores without reading back, so that it also fills a device or a screen.
asm fill
    phx
    tya
    ldy 0,x
    beq @done
    pha
    lda 2,x
    tax
    pla
    sep #$20
@byte:
    sta a:0,x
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
asm cmove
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

asm cmove>
    tya
    jeq `3drop`
    phx
    dey
    sty tmp
    tya
    clc
    adc 0,x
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

asm move
    lda 2,x
    cmp 0,x
    jcc `cmove>`
    jmp cmove
end-asm
