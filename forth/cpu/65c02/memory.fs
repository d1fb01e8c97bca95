\ Fetching, storing and copying.

private

\ Drop an address into `ptr`, and set Y to 1, the offset of a cell's high byte. Changes A.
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

asm @ ( addr -- x )
    lda (0,x)
    tay
    inc 0,x                 ; the cell on the stack is the pointer
    bne @same
    inc 1,x
@same:
    lda (0,x)
    sta 1,x
    sty 0,x
    rts
end-asm

asm c@ ( addr -- char )
    lda (0,x)
    sta 0,x
    stz 1,x
    rts
end-asm

asm ! ( x addr -- )
    jsr `pop-pointer`
    lda 0,x
    sta (ptr)
    lda 1,x
    sta (ptr),y
    inx
    inx
    rts
end-asm

asm c! ( char addr -- )
    lda 2,x
    sta (0,x)
    jmp `2drop`
end-asm

asm +! ( n addr -- )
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

\ Copy the third cell to `ptr` and the second to `ptr2`, and set Y to 0. Changes A; drops nothing.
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

\ `3drop` drops three cells, and keeps A, Y, C and V.
asm fill ( addr u char -- )
    jsr `point-at-both`     ; `ptr2` is the count
    lda 0,x
@pages:
    dec ptr2+1
    ldy ptr2+1
    iny                     ; 0 if no whole page was left, and then ready for the rest
    beq @rest
    ldy #0
@page:
    sta (ptr),y             ; two bytes a turn, as a page has an even number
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

asm cmove ( addr1 addr2 u -- )
    jsr `point-at-both`
    lda 1,x                 ; whole pages first; each leaves Y at 0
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

\ The odd bytes at the top go first, and then the whole pages under them.
asm cmove> ( addr1 addr2 u -- )
    jsr `point-at-both`
    clc                     ; both pointers move up past the whole pages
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
    tya                     ; the load has changed Z
    bne @byte
@pages:
    lda 1,x
    jeq `3drop`
    dec 1,x
    dec ptr+1
    dec ptr2+1
    bra @byte               ; Y is 0, so the page starts at offset 255
end-asm

asm move ( addr1 addr2 u -- )
    lda 4,x
    cmp 2,x
    lda 5,x
    sbc 3,x
    jcs cmove               ; addr1 is not below addr2, so each byte is read before it is hit
    jmp `cmove>`
end-asm
