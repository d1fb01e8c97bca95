\ The compile-time picture of the stacks. An item is two operands, so moving, copying or dropping
\ one lays down no code.
\
\        return stack items <-  middle  -> data stack items
\   low-entry ... lo hi lo hi     |     hi lo hi lo ... high-entry
\
\ Below the pictured items lies the real stack, untouched. X stands still until the picture is
\ settled; `home` is the offset from X at which the top item belongs.

private

8 constant middle
40 reserve entry-values
40 reserve entry-kinds
create low-entry  0 c,
create high-entry  0 c,
create home  0 c,

\ Bytes that the stack is known to have from X on.
variable known-depth
\ Whether an item may stand for a variable that has not been read yet.
variable lazy
\ A temporary that no item uses, or 0.
variable spare
\ The stack operand that `ptr` is a copy of, or 0.
variable in-pointer

\ The items that a token works on, and the place for its result. Each is low, then high.
create left-low  0 ,
create left-high  0 ,
create right-low  0 ,
create right-high  0 ,
create result-low  0 ,
create result-high  0 ,

\ Y chooses among these three, by its offset from `left-low`.
asm pop-two ( -- )
    ldy #4
    jsr `pop-item`
`pop-left`:
    ldy #0
    bra `pop-item`
`pop-one`:
    stz `right-low`
    stz `right-low`+1
    stz `right-high`
    stz `right-high`+1
    bra `pop-left`
`pop-result`:
    ldy #8
`pop-item`:
    phx
    ldx `high-entry`
    cpx #middle
    beq @real
    dex
    dex
    stx `high-entry`
    lda `entry-values`+1,x
    sta `left-low`,y
    lda `entry-kinds`+1,x
    sta `left-low`+1,y
    lda `entry-values`,x
    sta `left-high`,y
    lda `entry-kinds`,x
    sta `left-high`+1,y
    plx
    inc home
    inc home
    rts
@real:
    plx
    lda #>`on-stack`
    sta `left-low`+1,y
    sta `left-high`+1,y
    lda home
    sta `left-low`,y
    inc
    sta `left-high`,y
    inc
    sta home
    cmp `known-depth`
    beq @known
    jcs `require-depth`
@known:
    rts
end-asm

asm push-left ( -- )
    ldy #0
    bra `push-item`
`push-right`:
    ldy #4
    bra `push-item`
`push-result`:
    ldy #8
`push-item`:
    phx
    ldx `high-entry`
    lda `left-high`,y
    sta `entry-values`,x
    lda `left-high`+1,y
    sta `entry-kinds`,x
    lda `left-low`,y
    sta `entry-values`+1,x
    lda `left-low`+1,y
    sta `entry-kinds`+1,x
    inx
    inx
    stx `high-entry`
    plx
    dec home
    dec home
    rts
end-asm

asm generate-literal ( x -- )
    lda 0,x
    ldy 1,x
    inx
    inx
    sta `result-low`
    sty `result-high`
    stz `result-low`+1
    stz `result-high`+1
    jmp `push-result`
end-asm

asm generate->r ( -- )
    jsr `pop-left`
    ldy `low-entry`
    dey
    dey
    sty `low-entry`
    lda `left-low`
    sta `entry-values`,y
    lda `left-low`+1
    sta `entry-kinds`,y
    lda `left-high`
    sta `entry-values`+1,y
    lda `left-high`+1
    sta `entry-kinds`+1,y
    rts
end-asm

: entry@ ( index -- operand )  dup entry-values + c@ swap entry-kinds + c@ 8 lshift or ;
: entry! ( operand index -- )  2dup entry-values + c!  swap 8 rshift swap entry-kinds + c! ;

asm exchange ( -- )
    ldy #3
@byte:
    lda `left-low`,y
    pha
    lda `right-low`,y
    sta `left-low`,y
    pla
    sta `right-low`,y
    dey
    bpl @byte
    rts
end-asm

\ Put a number on the right, if just one of the two is one.
asm number-last ( -- )
    lda `left-low`+1
    ora `left-high`+1
    jeq exchange
    rts
end-asm

asm right-number ( -- x true | false )
    lda `right-low`+1
    ora `right-high`+1
    jne `(0)`
    lda `right-low`
    ldy `right-high`
    jsr `push-ay`
    jmp `(-1)`
end-asm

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
