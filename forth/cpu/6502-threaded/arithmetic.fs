\ Sums, bits and comparisons.
\
\ A word that takes two cells pops one first, and then finds it at `lows-1` and `highs-1`. The
\ endings in `threads.fs` check the stack.

threaded-assembly
private

asm + ( n1 n2 -- n3 )
    inx
    clc
    lda lows,x
    adc lows-1,x
    sta lows,x
    lda highs,x
    adc highs-1,x
    jmp `set-high`
end-asm

asm - ( n1 n2 -- n3 )
    inx
    sec
    lda lows,x
    sbc lows-1,x
    sta lows,x
    lda highs,x
    sbc highs-1,x
    jmp `set-high`
end-asm

asm and ( x1 x2 -- x3 )
    inx
    lda lows,x
    and lows-1,x
    sta lows,x
    lda highs,x
    and highs-1,x
    jmp `set-high`
end-asm

asm or ( x1 x2 -- x3 )
    inx
    lda lows,x
    ora lows-1,x
    sta lows,x
    lda highs,x
    ora highs-1,x
    jmp `set-high`
end-asm

asm xor ( x1 x2 -- x3 )
    inx
    lda lows,x
    eor lows-1,x
    sta lows,x
    lda highs,x
    eor highs-1,x
    jmp `set-high`
end-asm

asm invert ( x1 -- x2 )
    clc                 ; 0 - x - 1
    bcc `subtract-from-0` ; always
end-asm

asm abs ( n -- u )
    lda highs,x
    jpl `check-top`
    jmp negate
end-asm

asm negate ( n1 -- n2 )
    sec
`subtract-from-0`:
    lda #0
    sbc lows,x
    sta lows,x
    lda #0
    sbc highs,x
    jmp `set-high`
end-asm

asm cell+ ( addr1 -- addr2 )
    inc lows,x
    bne `1+`
    inc highs,x
    jmp `1+`
end-asm

asm 1+ ( n1 -- n2 )
    inc lows,x
    bne @done
    inc highs,x
@done:
    jmp `check-top`
end-asm

asm 1- ( n1 -- n2 )
    lda lows,x
    bne @low
    dec highs,x
@low:
    dec lows,x
    jmp `check-top`
end-asm

asm 2* ( x1 -- x2 )
    asl lows,x
    rol highs,x
    jmp `check-top`
end-asm

asm 2/ ( x1 -- x2 )
    lda highs,x
    cmp #$80            ; copies the sign to the carry
    ror
    ror lows,x
    jmp `set-high`
end-asm

\ Pop a count into Y, cut to at most 16, and give in A the high byte of the cell below it.
\ Changes `w`; the old Y is in `saved-y`.
asm shift-count
    jsr point
    inx
    ldy #16
    lda w+1
    bne @enough
    cpy w
    bcc @enough
    ldy w
@enough:
    lda highs,x
    rts
end-asm

asm lshift ( x1 u -- x2 )
    jsr `shift-count`
@more:
    dey
    jmi `restore-set-high`
    asl lows,x
    rol
    jmp @more
end-asm

asm rshift ( x1 u -- x2 )
    jsr `shift-count`
@more:
    dey
    jmi `restore-set-high`
    lsr
    ror lows,x
    jmp @more
end-asm

asm = ( x1 x2 -- flag )
    lda lows,x
    eor lows+1,x
    bne @known
    lda highs,x
    eor highs+1,x
@known:
    cmp #1              ; borrows only from 0
    jmp `pop-borrow-flag`
end-asm

asm <> ( x1 x2 -- flag )
    lda lows,x
    eor lows+1,x
    bne @known
    lda highs,x
    eor highs+1,x
@known:
    eor #$FF            ; borrows unless the cells were equal
    cmp #$FF
    jmp `pop-borrow-flag`
end-asm

asm 0= ( x -- flag )
    lda lows,x
    ora highs,x
    cmp #1
    jmp `borrow-flag`
end-asm

asm 0<> ( x -- flag )
    lda #0              ; borrows unless the cell is 0 too
    cmp lows,x
    sbc highs,x
    jmp `borrow-flag`
end-asm

asm 0< ( n -- flag )
    lda #$7F            ; borrows if the high byte has its sign set
    cmp highs,x
    jmp `borrow-flag`
end-asm

asm u< ( u1 u2 -- flag )
    lda lows+1,x
    cmp lows,x
    lda highs+1,x
    sbc highs,x
    jmp `pop-borrow-flag`
end-asm

asm u> ( u1 u2 -- flag )
    lda lows,x
    cmp lows+1,x
    lda highs,x
    sbc highs+1,x
    jmp `pop-borrow-flag`
end-asm

asm > ( n1 n2 -- flag )
    lda lows,x
    cmp lows+1,x
    lda highs,x
    sbc highs+1,x
    jmp `less-flag`
end-asm

asm < ( n1 n2 -- flag )
    lda lows+1,x
    cmp lows,x
    lda highs+1,x
    sbc highs,x
`less-flag`:                ; the difference is negative if N and V differ
    bvs @inverted
    eor #$80
@inverted:
    asl
    jmp `pop-borrow-flag`
end-asm

asm max ( n1 n2 -- n3 )
    lda #$80
    bne `keep-one`      ; always
end-asm

asm min ( n1 n2 -- n3 )
    lda #0
`keep-one`:                 ; bit 7 of A asks for the greater
    sta w
    lda lows+1,x
    cmp lows,x
    lda highs+1,x
    sbc highs,x
    bvc @signed
    eor #$80            ; an overflow has left the wrong sign
@signed:
    eor w               ; set if the second cell is the one to keep
    jpl nip
    inx
    jmp `check-top`
end-asm

asm s>d ( n -- d )
    dex
    cpx #`stack-cells`-1
    jcs `stack-fault`
    lda #$7F            ; as in `0<`
    cmp highs+1,x
    jmp `borrow-flag`
end-asm

fast within
