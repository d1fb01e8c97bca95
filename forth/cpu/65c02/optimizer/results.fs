\ Choosing the place for a result: somewhere that no item, and no operand yet to be read, uses.

private

\ Make an operand and the one after it the result. `set-result` takes it in `ptr2`; it changes
\ A and Y.
asm result! ( operand -- )
    jsr `pop-operand`
`set-result`:
    lda ptr2
    cmp #ptr
    beq @changes
    cmp `in-pointer`
    bne @keeps
@changes:
    stz `in-pointer`+1      ; `ptr`, or the cell that it copies, is about to change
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

\ Set C if no item of the picture uses the operand in `tmp`. Changes A and Y.
asm find-use
    ldy `high-entry`
@entry:
    cpy `low-entry`
    beq @done               ; equal, so C is set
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

\ Set C if one byte of the result may be written: no item uses it, nor do the other halves of the
\ left and right items. Takes its value in A and its kind in `tmp+1`; Y is 2 for the result's low
\ byte, and 0 for its high one. Changes A, Y and `tmp`.
asm free-byte?
    sta tmp
    jsr @reads
    beq @taken
    iny                     ; on to the right item
    iny
    iny
    iny
    jsr @reads
    jne `find-use`
@taken:
    clc
    rts
@reads:
    ; Set Z if the operand at offset Y from `left-low` is the one in `tmp`.
    lda `left-low`,y
    cmp tmp
    bne @done
    lda `left-low`+1,y
    cmp tmp+1
@done:
    rts
end-asm

\ Make an operand and the one after it the result, and tell whether they are free to be so.
\ `try-place` takes the operand in A (low) and Y, and answers in C. It changes `ptr2` and `tmp` too.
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

\ Set `spare` to a temporary that no item uses; or to 0, with Z set. Changes A, Y and `tmp`.
asm find-spare
    lda #>`in-zero-page`
    sta tmp+1
    sta spare+1
    lda #temps+6            ; the last of the four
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
    lda queue+3,y           ; after a literal, the token that takes both
    cmp #`--token`
    bra @consumer
@token:
    cmp #`execute-token`
    bne @address
    lda #ptr2               ; where `call-pointer` wants an xt
    bra @scratch
@address:
    cmp #`@-token`
    bcc @home
    cmp #`--token`
    bcs @consumer
    lda #ptr                ; `@` to `+!` want an address here
@scratch:
    ldy #>`in-zero-page`
    jsr `try-place`
    bcs @done
    bra @home
@consumer:
    ; The tokens from `-` to `>r` use the result at once. C is clear for one before those.
    bcc @home
    cmp #`r>-token`
    bcs @home
    ldy `left-low`+1
    dey
    bne @own                ; the left item is not on the stack
    lda home
    dec
    dec
    cmp `left-low`
    bne @own                ; or is not at the result's home
@home:
    lda home                ; the result's home is a cell below this
    dec
    dec
    ldy #>`on-stack`
    jsr `try-place`
    bcs @done
@own:
    ; The left operand's place, if that is a whole stack cell or a temporary.
    lda `left-low`
    bit #1
    bne @spare              ; an odd offset is not the start of a cell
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
    bcc @spare              ; not a temporary: a loop's index, for one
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
