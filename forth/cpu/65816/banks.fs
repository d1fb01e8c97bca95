\ All 16 MiB. A far address is a double: the address, with the bank on top.

private

\ Move a far address into the three bytes at `ptr`, and leave the cell below it in Y.
asm pop-far
    lda 0,x
    sta ptr
    sty ptr+2
    jmp `2drop`
end-asm

public

\ Fetch a cell from any bank.
asm far@ ( addr bank -- x )
    jsr `pop-far`
    lda [ptr]
    jmp `push-a`
end-asm

\ Fetch a byte from any bank.
asm farc@ ( addr bank -- char )
    jsr `pop-far`
    lda #0
    sep #$20
    lda [ptr]
    rep #$20
    jmp `push-a`
end-asm

\ Store a cell in any bank.
asm far! ( x addr bank -- )
    jsr `pop-far`
    tya
    sta [ptr]
    jmp drop
end-asm

\ Store a byte in any bank.
asm farc! ( char addr bank -- )
    jsr `pop-far`
    tya
    sep #$20
    sta [ptr]
    rep #$20
    jmp drop
end-asm

\ Copy u bytes between any banks, the lowest first. Each address wraps within its bank.
asm far-cmove ( addr1 bank1 addr2 bank2 u -- )
    tya
    beq @done
    ; The banks are part of the instruction, so it is built at `tmp`: mvn, then rts.
    dey
    phx
    phy
    sep #$20
    lda #$54
    sta tmp
    lda 0,x
    sta tmp+1
    lda 4,x
    sta tmp+2
    lda #$60
    sta tmp+3
    rep #$20
    ldy 2,x
    lda 6,x
    tax
    pla
    phb
    jsr `direct-page`+tmp
    plb
    plx
@done:
    jsr `3drop`
    jmp `2drop`
end-asm
