\ Execution, exceptions, and the counted loops of code that is not optimized.

private

asm execute
    jsr `?nesting`
`run-top`:
    jsr `pop-pointer`
    jmp (ptr)
end-asm

\ Empty the return stack, and run xt.
asm restart ( xt -- )
    txa
    ldx #$FF
    txs
    tax
    jmp `run-top`
end-asm
never-returns restart

\ The return stack pointer of the innermost `catch`.
create handler  0 c,

\ A frame holds the outer handler, X, `ip` and the registers of an optimized loop.
asm (catch) ( i*x xt -- j*x 0 | i*x n )
    lda handler
    pha
    phx
    lda ip
    pha
    lda ip+1
    pha
    ldy #3
@save:
    lda `outer-loop`,y
    pha
    dey
    bpl @save
    txa
    tsx
    stx handler
    tax
    jsr execute
    ldy #8
@discard:
    pla
    dey
    bne @discard
    sta handler
    jmp `(0)`
end-asm

\ `throw-a` throws the negative code in A, and needs no room on either stack.
asm (throw) ( n -- )
    lda 0,x
    ldy 1,x
    bra @unwind
`throw-a`:
    ldy #$FF
@unwind:
    sta tmp
    ldx handler
    txs
    ldx #-4
@restore:
    pla
    sta `outer-loop`+4,x
    inx
    bne @restore
    pla
    sta ip+1
    pla
    sta ip
    plx
    pla
    sta handler
    lda tmp
    sta 0,x
    sty 1,x
    rts
end-asm
never-returns (throw)

\ A loop's frame is a counter on top of a bias, whose sum is the index. The bias is the limit
\ plus $8000, so the counter overflows just when the index crosses the limit.

\ Clears V if limit and start are equal.
asm (do) ( limit start -- )
    pla
    sta tmp
    pla
    sta tmp+1
    lda 3,x
    eor #$80
    sta 3,x
    pha
    lda 2,x
    pha
    jsr swap
    jsr `-`
    pha
    ldy 0,x
    phy
    inx
    inx
    ; Adding 1 to $7F sets V.
    eor #$80
    ora $FE,x
    cmp #1
    lda #$7F
    adc #0
    ldy tmp+1
    jmp `return-y`
end-asm

\ These set V when the loop is done.
asm (loop) ( -- )
    lda #1
    ldy #0
`step-loop`:
    phx
    tsx
    clc
    adc $0104,x
    sta $0104,x
    tya
    adc $0105,x
    sta $0105,x
    plx
    rts
end-asm

asm (+loop) ( n -- )
    lda 0,x
    ldy 1,x
    inx
    inx
    jmp `step-loop`
end-asm

asm j
    phx
    tsx
    inx
    inx
    inx
    inx
    jmp `loop-index`
end-asm

asm i
    phx
    tsx
`loop-index`:
    clc
    lda $0104,x
    adc $0106,x
    pha
    lda $0105,x
    adc $0107,x
    tay
    pla
    plx
    jmp `push-ay`
end-asm

asm unloop
    pla
    sta tmp
    ply
    pla
    pla
    pla
    pla
    jmp `return-y`
end-asm
