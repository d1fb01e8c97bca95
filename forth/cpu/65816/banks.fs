\ All 16 MiB. A far address is a double: the address, with the bank on top.

private

$54 constant mvn-opcode
$60 constant rts-opcode

\ Pop a far address into the three bytes at `ptr`. Changes A and `ptr2`.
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
    lda #0              ; the byte's load leaves this high byte alone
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
    dey                 ; a block move counts one less
    phx
    phy
    ; The banks are part of the instruction, so it is built at `tmp`:  mvn bank2 bank1  rts
    sep #$20
    lda #`mvn-opcode`
    sta tmp
    lda 0,x
    sta tmp+1
    lda 4,x
    sta tmp+2
    lda #`rts-opcode`
    sta tmp+3
    rep #$20
    ldy 2,x             ; addr2
    lda 6,x             ; addr1
    tax
    pla
    phb                 ; the move leaves bank2 as the data bank
    jsr `direct-page`+tmp
    plb
    plx
@done:
    jsr `3drop`
    jmp `2drop`
end-asm
