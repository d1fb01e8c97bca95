\ Addition, logic, shifts and comparisons.

private

\ `replace-two` ends a word by putting A in the place of the top two cells.
asm + ( n1 n2 -- n3 )
    tya
    clc
    adc 0,x
`replace-two`:
    inx
    inx
    tay
    rts
end-asm

asm - ( n1 n2 -- n3 )
    tya
    eor #$FFFF
    sec                 ; n1 + not n2 + 1
    adc 0,x
    jmp `replace-two`
end-asm

asm and ( x1 x2 -- x3 )
    tya
    and 0,x
    jmp `replace-two`
end-asm

asm or ( x1 x2 -- x3 )
    tya
    ora 0,x
    jmp `replace-two`
end-asm

asm xor ( x1 x2 -- x3 )
    tya
    eor 0,x
    jmp `replace-two`
end-asm

asm 1+ ( n1 -- n2 )
    iny
    rts
end-asm

asm 1- ( n1 -- n2 )
    dey
    rts
end-asm

asm negate ( n1 -- n2 )
    dey                 ; inverting n - 1 gives -n
    tya
    eor #$FFFF
    tay
    rts
end-asm

asm 2* ( x1 -- x2 )
    tya
    asl
    tay
    rts
end-asm

asm 2/ ( x1 -- x2 )
    tya
    cmp #$8000          ; copies the sign to the carry
    ror
    tay
    rts
end-asm

\ Give the second cell in A, and cut the count in Y to at most 16. Keeps X.
asm shift-operands
    lda 0,x
    cpy #16
    bcc @short
    ldy #16
@short:
    rts
end-asm

asm lshift ( x1 u -- x2 )
    jsr `shift-operands`
@bit:
    dey
    jmi `replace-two`
    asl
    bra @bit
end-asm

asm rshift ( x1 u -- x2 )
    jsr `shift-operands`
@bit:
    dey
    jmi `replace-two`
    lsr
    bra @bit
end-asm

asm = ( x1 x2 -- flag )
    jsr xor
    jmp `0=`
end-asm

\ `borrow>flag` ends a word by replacing the top cell with a flag: true if the carry is clear.
asm 0= ( x -- flag )
    cpy #1              ; borrows only from 0
`borrow>flag`:
    ldy #0
    bcs @done
    dey
@done:
    rts
end-asm

asm 0< ( n -- flag )
    lda #$7FFF          ; without signs, just the negative numbers are above this
    jmp `a-below?`
end-asm

asm < ( n1 n2 -- flag )
    tya
    eor #$8000          ; flipping both signs makes the comparison an unsigned one
    tay
    lda 0,x
    eor #$8000
    sta 0,x
    jmp `u<`
end-asm

\ `a-below?` ends a word by replacing the top cell with a flag: true if A is below it.
asm u< ( u1 u2 -- flag )
    lda 0,x
    inx
    inx
`a-below?`:
    sty tmp
    cmp tmp
    jmp `borrow>flag`
end-asm

asm abs ( n -- u )
    tya
    jmi negate
    rts
end-asm

\ Set N if the top cell is less than the second. Keeps both; changes A.
asm top-less?
    tya
    sec
    sbc 0,x
    bvc @done
    eor #$8000          ; an overflow has left the wrong sign
@done:
    rts
end-asm

asm min ( n1 n2 -- n3 )
    jsr `top-less?`
    jmi nip
    jmp drop
end-asm

asm max ( n1 n2 -- n3 )
    jsr `top-less?`
    jpl nip
    jmp drop
end-asm

asm d+ ( d1 d2 -- d3 )
    clc
    lda 0,x             ; the low cells
    adc 4,x
    sta 4,x
    tya                 ; the high cells
    adc 2,x
    inx
    inx
    jmp `replace-two`
end-asm

asm dnegate ( d1 -- d2 )
    lda #0
    sec
    sbc 0,x
    sta 0,x
    tya
    eor #$FFFF
    adc #0              ; adds 1 only if the low cell was 0
    tay
    rts
end-asm
