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
\ An entry is an operand, split into its low byte, the value, and its high byte, the kind.
40 reserve entry-values
40 reserve entry-kinds
\ The entries in use are those from `low-entry` up to, but not with, `high-entry`. These four bytes
\ must stay together and in this order, for `copy-picture`.
create low-entry  0 c,
create high-entry  0 c,
create home  0 c,
\ Whether an item may stand for a variable that has not been read yet.
create lazy  0 c,

\ Bytes that the stack is known to have from X on.
variable known-depth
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

\ Offsets from `left-low`.
4 constant right-item
8 constant result-item

\ Take the top item as the right one, and the next as the left. The other entries take one item:
\
\   pop-left, pop-result   as that one           pop-item   as the one at offset Y from `left-low`
\   pop-one                as the left one, with the number 0 on the right
\
\ An item from below the picture may add a depth check, and so change any scratch cell.
asm pop-two ( -- )
    ldy #`right-item`
    jsr `pop-item`
`generate-drop`:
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
    ldy #`result-item`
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
    ; The picture is empty, so the item is the cell at `home`.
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
    jcs `require-depth`     ; it takes more than the stack is known to have
@known:
    rts
end-asm

\ Put the left item on top of the picture. The other entries do so for the right one, the result,
\ and the one at offset Y from `left-low`. They change A and Y.
asm push-left ( -- )
    ldy #0
    bra `push-item`
`push-right`:
    ldy #`right-item`
    bra `push-item`
`push-result`:
    ldy #`result-item`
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
    stz `result-low`+1      ; each byte is a number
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

\ Swap the left and right items.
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
    ora `left-high`+1       ; the kind of a number is 0
    jeq exchange
    rts
end-asm

\ Give the right item's value, if it is a number.
asm right-number ( -- x true | false )
    lda `right-low`+1
    ora `right-high`+1
    jne `(0)`
    lda `right-low`
    ldy `right-high`
    jsr `push-ay`
    jmp `(-1)`
end-asm

\ The bytes that a copy of the picture takes: the four from `low-entry` on, then the entries.
: /picture ( -- u )  high-entry c@ low-entry c@ - 2* 4 + ;

\ Copy the picture to addr, or with a true flag from there.
asm copy-picture ( addr flag -- )
    lda 0,x
    sta tmp
    inx
    inx
    jsr `pop-pointer`
    phx
    ldy #0
@field:
    lda `low-entry`,y
    jsr @byte
    sta `low-entry`-1,y     ; Y has moved on already
    cpy #4
    bne @field
    ldx `low-entry`
@entry:
    cpx `high-entry`
    beq @done
    lda `entry-values`,x
    jsr @byte
    sta `entry-values`,x
    lda `entry-kinds`,x
    jsr @byte
    sta `entry-kinds`,x
    inx
    bra @entry
@done:
    plx
    rts
@byte:
    ; Store A in the copy, or load it from there; then step Y.
    bit tmp
    bmi @load
    sta (ptr),y
@load:
    lda (ptr),y
    iny
    rts
end-asm
