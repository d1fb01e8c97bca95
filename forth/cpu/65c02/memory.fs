\ Fetching, storing and copying.

private

\ Drop an address into `ptr`, with Y as 1.
asm pop-pointer
    lda 0,x
    sta ptr
    lda 1,x
    sta ptr+1
    inx
    inx
    ldy #1
    rts
end-asm

asm @
    lda (0,x)
    tay
    inc 0,x
    bne @same
    inc 1,x
@same:
    lda (0,x)
    sta 1,x
    sty 0,x
    rts
end-asm

asm c@
    lda (0,x)
    sta 0,x
    stz 1,x
    rts
end-asm

asm !
    jsr `pop-pointer`
    lda 0,x
    sta (ptr)
    lda 1,x
    sta (ptr),y
    inx
    inx
    rts
end-asm

asm c!
    lda 2,x
    sta (0,x)
    jmp `2drop`
end-asm

asm +!
    jsr `pop-pointer`
    clc
    lda (ptr)
    adc 0,x
    sta (ptr)
    lda (ptr),y
    adc 1,x
    sta (ptr),y
    inx
    inx
    rts
end-asm

\ Point `ptr` at the third cell's address and `ptr2` at the second's, with Y as 0.
asm point-at-both
    lda 4,x
    sta ptr
    lda 5,x
    sta ptr+1
    lda 2,x
    sta ptr2
    lda 3,x
    sta ptr2+1
    ldy #0
    rts
end-asm

asm fill
    jsr `point-at-both`
    lda 0,x
@pages:
    dec ptr2+1
    ldy ptr2+1
    iny
    beq @rest
    ldy #0
@page:
    sta (ptr),y
    iny
    sta (ptr),y
    iny
    bne @page
    inc ptr+1
    bra @pages
@byte:
    sta (ptr),y
    iny
@rest:
    cpy ptr2
    bne @byte
`3drop`:
    inx
    inx
    jmp `2drop`
end-asm

asm cmove
    jsr `point-at-both`
    lda 1,x
    beq @rest
@page:
    lda (ptr),y
    sta (ptr2),y
    iny
    bne @page
    inc ptr+1
    inc ptr2+1
    dec 1,x
    bne @page
@rest:
    lda 0,x
    beq @done
    sta tmp
@byte:
    lda (ptr),y
    sta (ptr2),y
    iny
    cpy tmp
    bne @byte
@done:
    jmp `3drop`
end-asm

asm cmove>
    jsr `point-at-both`
    clc
    lda ptr+1
    adc 1,x
    sta ptr+1
    clc
    lda ptr2+1
    adc 1,x
    sta ptr2+1
    ldy 0,x
    beq @pages
@byte:
    dey
    lda (ptr),y
    sta (ptr2),y
    tya
    bne @byte
@pages:
    lda 1,x
    jeq `3drop`
    dec 1,x
    dec ptr+1
    dec ptr2+1
    bra @byte
end-asm

asm move
    lda 4,x
    cmp 2,x
    lda 5,x
    sbc 3,x
    jcs cmove
    jmp `cmove>`
end-asm
