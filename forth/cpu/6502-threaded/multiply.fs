\ Multiplication and division.

require throw-codes.fs

threaded-assembly
private

\ The product grows in Y and `tmp`. Stops after the highest set bit of the top cell.
asm * ( n1 n2 -- n3 )
    jsr point
    inx
    sty tmp             ; Y is 0
@bit:
    lsr w+1
    ror w
    bcc @shift
    clc
    lda tmp
    adc lows,x
    sta tmp
    tya
    adc highs,x
    tay
@shift:
    asl lows,x
    rol highs,x
    lda w
    ora w+1
    bne @bit
    lda tmp
    sta lows,x
    tya
    jmp `restore-set-high`
end-asm

\ The product shifts into the place of the second cell, as the bits of that leave:
\
\   sum's carry -> | A | w | -> | the second cell | -> C
asm um* ( u1 u2 -- ud )
    cpx #`stack-cells`-1
    jcs `stack-fault`
    sty `saved-y`
    lda #0
    sta w
    ldy #17             ; the first round only brings out a bit; the check has cleared the carry
@bit:
    ror
    ror w
    ror highs+1,x
    ror lows+1,x
    bcc @next
    pha
    clc
    lda w
    adc lows,x
    sta w
    pla
    adc highs,x
@next:
    dey
    bne @bit
    pha
    lda w
    sta lows,x
    pla
    jmp `restore-set-high`
end-asm

\ Divide the double in `w` and `ptr` by `tmp`, leaving the quotient in `w` and the remainder in `ptr`.
\ Throws if the divisor is 0 or the quotient does not fit. Keeps `tmp`; changes A, X and Y.
\
\   C <- | A | ptr: the remainder | <- | w: the dividend, then the quotient |
asm divide
    lda ptr
    cmp tmp
    lda ptr+1
    sbc tmp+1
    bcs @fault          ; always, if the divisor is 0
    ldy #16
    lda tmp+1
    beq @by_byte
    lda ptr+1
@bit:
    asl w
    rol w+1
    rol ptr
    rol
    bcs @subtract       ; 17 bits exceed any divisor
    cmp tmp+1
    bcc @next
    bne @subtract
    ldx ptr
    cpx tmp
    bcc @next
@subtract:
    tax
    lda ptr
    sbc tmp             ; the carry is set on every way here
    sta ptr
    txa
    sbc tmp+1
    inc w               ; the quotient's bit
@next:
    dey
    bne @bit
    sta ptr+1
    rts
@by_byte:                   ; the remainder then fits in A
    lda ptr
@byte_bit:
    asl w
    rol w+1
    rol
    bcs @byte_subtract
    cmp tmp
    bcc @byte_next
@byte_subtract:
    sbc tmp
    inc w
@byte_next:
    dey
    bne @byte_bit
    sta ptr
    rts
@fault:
    lda tmp
    ora tmp+1
    bne `quotient-too-big`
    lda #<`zero-divisor-error`
    jmp `throw-a`
`quotient-too-big`:
    lda #<`result-range-error`
    jmp `throw-a`
end-asm

\ Negate the scratch cell at offset X from `w`. `negate-on` goes on with the high cell of a double,
\ taking the carry that the low one has left. Changes A.
asm negate-scratch
    sec
`negate-on`:
    lda #0
    sbc w,x
    sta w,x
    lda #0
    sbc w+1,x
    sta w+1,x
    rts
end-asm

\ `push-results` ends a division by pushing `ptr` and `w`, with X from `saved-x` and Y from `saved-y`.
asm um/mod ( ud u1 -- u2 u3 )
    jsr `pop-three`
    stx `saved-x`
    jsr divide
`push-results`:
    ldx `saved-x`
    dex
    lda ptr
    sta lows,x
    lda ptr+1
    sta highs,x
    ldy `saved-y`
    lda w+1
    jmp `push-w`
end-asm

asm sm/rem ( d n1 -- n2 n3 )
    lda #0
    jmp `divide-signed`
end-asm

\ Divides the magnitudes. The signs are read afterwards from where the operands lay on the stack:
\
\   highs-3,x  the divisor's     highs-2,x  the dividend's     highs-1,x  is given the quotient's
asm fm/mod ( d n1 -- n2 n3 )
    lda #$80
`divide-signed`:            ; bit 7 of A asks for flooring
    pha
    jsr `pop-three`
    stx `saved-x`
    bit ptr+1
    bpl @divisor
    ldx #0
    jsr `negate-scratch`
    ldx #ptr-w          ; keeps the carry
    jsr `negate-on`
@divisor:
    bit tmp+1
    bpl @divide
    ldx #tmp-w
    jsr `negate-scratch`
@divide:
    jsr divide
    ldx `saved-x`
    ldy highs-2,x           ; the remainder's sign
    tya
    eor highs-3,x
    sta highs-1,x           ; the quotient's
    pla
    and highs-1,x       ; flooring, and a negative quotient?
    bpl @signs
    lda ptr
    ora ptr+1
    beq @signs
    ; Flooring moves a negative quotient one further, and the remainder to the divisor's side.
    ldy highs-3,x
    sec
    lda tmp
    sbc ptr
    sta ptr
    lda tmp+1
    sbc ptr+1
    sta ptr+1
    inc w
    bne @signs
    inc w+1
    jeq `quotient-too-big`
@signs:
    lda highs-1,x
    pha
    bpl @remainder
    ldx #0
    jsr `negate-scratch`
@remainder:
    tya
    bpl @check
    ldx #ptr-w
    jsr `negate-scratch`
@check:
    pla                 ; a quotient with the wrong sign does not fit, unless it is 0
    eor w+1
    jpl `push-results`
    lda w
    ora w+1
    jeq `push-results`
    jmp `quotient-too-big`
end-asm

fast m* */mod */
