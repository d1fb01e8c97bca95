\ Choosing the place for a result: somewhere that no item, and no operand yet to be read, uses.

private

\ Make an operand and the one after it the result.
asm result! ( operand -- )
    jsr `pop-operand`
`set-result`:
    lda ptr2
    cmp #ptr
    beq @changes
    cmp `in-pointer`
    bne @keeps
@changes:
    stz `in-pointer`+1
@keeps:
    ldy ptr2+1
    sta `result-low`
    sty `result-low`+1
    inc
    bne @same
    iny
@same:
    sta `result-high`
    sty `result-high`+1
    rts
end-asm

\ Set C if no item uses the operand in `tmp`.
asm find-use
    ldy `high-entry`
@entry:
    cpy `low-entry`
    beq @done
    dey
    lda `entry-values`,y
    cmp tmp
    bne @entry
    lda `entry-kinds`,y
    cmp tmp+1
    bne @entry
    clc
@done:
    rts
end-asm

\ Set C if a byte of the result may be written before the left and right operands at offset Y, the
\ other halves, have been read.
asm free-byte?
    sta tmp
    jsr @reads
    beq @taken
    iny
    iny
    iny
    iny
    jsr @reads
    jne `find-use`
@taken:
    clc
    rts
@reads:
    lda `left-low`,y
    cmp tmp
    bne @done
    lda `left-low`+1,y
    cmp tmp+1
@done:
    rts
end-asm

\ Make an operand and the one after it the result, and tell whether they are free to be so.
\ `try-place` takes the operand in A and Y, and answers in C.
asm try-result ( operand -- flag )
    lda 0,x
    ldy 1,x
    jsr `try-place`
    jcs `set-true`
    jmp `set-false`
`try-place`:
    sta ptr2
    sty ptr2+1
    sty tmp+1
    jsr `set-result`
    lda ptr2
    ldy #2
    jsr `free-byte?`
    bcc @done
    lda `result-high`+1
    sta tmp+1
    lda `result-high`
    ldy #0
    jmp `free-byte?`
@done:
    rts
end-asm

\ Set `spare`, and Z if there is none.
asm find-spare
    lda #>`in-zero-page`
    sta tmp+1
    sta spare+1
    lda #temps+6
@temporary:
    sta spare
    sta tmp
    jsr `find-use`
    bcc @next
    inc tmp
    jsr `find-use`
    bcs @found
@next:
    lda spare
    dec
    dec
    cmp #temps
    bcs @temporary
    stz spare
    stz spare+1
@found:
    lda spare
    rts
end-asm

\ Choose where a result goes. An address or an xt goes where the next token wants it. Otherwise
\ the best place is the item's home, as it will not have to move; but a result that is used at once
\ is quicker in a temporary, unless its operand is at home and can be changed there.
asm choose-result ( -- )
    ldy cursor
    lda queue,y
    cmp #`literal-token`
    bne @token
    lda queue+3,y
    cmp #`--token`
    bra @consumer
@token:
    cmp #`execute-token`
    bne @address
    lda #ptr2
    bra @scratch
@address:
    cmp #`@-token`
    bcc @home
    cmp #`--token`
    bcs @consumer
    lda #ptr
@scratch:
    ldy #>`in-zero-page`
    jsr `try-place`
    bcs @done
    bra @home
@consumer:
    bcc @home
    cmp #`r>-token`
    bcs @home
    ldy `left-low`+1
    dey
    bne @own
    lda home
    dec
    dec
    cmp `left-low`
    bne @own
@home:
    lda home
    dec
    dec
    ldy #>`on-stack`
    jsr `try-place`
    bcs @done
@own:
    ; The left operand's place, if that is a whole stack cell or a temporary.
    lda `left-low`
    bit #1
    bne @spare
    inc
    cmp `left-high`
    bne @spare
    dec
    ldy `left-low`+1
    cpy `left-high`+1
    bne @spare
    cpy #>`on-stack`
    beq @try
    cpy #>`in-zero-page`
    bne @spare
    cmp #temps
    bcc @spare
@try:
    jsr `try-place`
    bcs @done
@spare:
    lda spare
    ldy spare+1
    jmp `try-place`
@done:
    rts
end-asm
