\ Addition, logic, shifts and comparisons.

private

\ Leaves the sum's high byte in A too, and changes no scratch cell.
asm + ( n1 n2 -- n3 )
    clc
    lda 0,x
    adc 2,x
    sta 2,x
    lda 1,x
    adc 3,x
    sta 3,x
    inx
    inx
    rts
end-asm

\ Leaves the difference's high byte in A too, with its C and V, and changes no scratch cell.
asm - ( n1 n2 -- n3 )
    sec
    lda 2,x
    sbc 0,x
    sta 2,x
    lda 3,x
    sbc 1,x
    sta 3,x
    inx
    inx
    rts
end-asm

asm 1+ ( n1 -- n2 )
    inc 0,x
    bne @done
    inc 1,x
@done:
    rts
end-asm

asm 1- ( n1 -- n2 )
    lda 0,x
    bne @low
    dec 1,x
@low:
    dec 0,x
    rts
end-asm

\ `pop-high` drops a cell, and stores A as the high byte of the new top one.
asm and ( x1 x2 -- x3 )
    lda 0,x
    and 2,x
    sta 2,x
    lda 1,x
    and 3,x
`pop-high`:
    sta 3,x
    inx
    inx
    rts
end-asm

asm or ( x1 x2 -- x3 )
    lda 0,x
    ora 2,x
    sta 2,x
    lda 1,x
    ora 3,x
    jmp `pop-high`
end-asm

asm xor ( x1 x2 -- x3 )
    lda 0,x
    eor 2,x
    sta 2,x
    lda 1,x
    eor 3,x
    jmp `pop-high`
end-asm

asm 2* ( x1 -- x2 )
    asl 0,x
    rol 1,x
    rts
end-asm

\ Leaves the bit that falls out in C.
asm 2/ ( x1 -- x2 )
    lda 1,x
    asl                     ; the sign, to be shifted back in
    ror 1,x
    ror 0,x
    rts
end-asm

\ Drop a shift count and give it in A and Y, as at most 16, with Z set if it is 0.
asm pop-count
    inx
    inx
    lda $FF,x               ; the dropped cell is at $FE,x and $FF,x
    bne @all
    ldy $FE,x
    cpy #16
    bcc @some
@all:
    ldy #16
@some:
    tya
    rts
end-asm

asm lshift ( x1 u -- x2 )
    jsr `pop-count`
    beq @done
    lda 0,x
@bit:
    asl
    rol 1,x
    dey
    bne @bit
    sta 0,x
@done:
    rts
end-asm

asm rshift ( x1 u -- x2 )
    jsr `pop-count`
    beq @done
    lda 0,x
@bit:
    lsr 1,x
    ror
    dey
    bne @bit
    sta 0,x
@done:
    rts
end-asm

asm = ( x1 x2 -- flag )
    jsr xor
    jmp `0=`
end-asm

\ `top-zero?` does the same with A in place of the low byte. `set-false` makes the top cell 0.
asm 0= ( x -- flag )
    lda 0,x
`top-zero?`:
    ora 1,x
    jeq `set-true`
`set-false`:
    stz 0,x
    stz 1,x
    rts
end-asm

asm 0< ( n -- flag )
    lda 1,x
    jmi `set-true`
    jmp `set-false`
end-asm

asm < ( n1 n2 -- flag )
    jsr `-`
    lda 1,x
    bvc @signed
    eor #$80                ; after an overflow the sign is the wrong way round
@signed:
    jmi `set-true`
    jmp `set-false`
end-asm

asm u< ( u1 u2 -- flag )
    jsr `-`
    jcc `set-true`          ; it had to borrow
    jmp `set-false`
end-asm
