\ Execution, exceptions, and the counted loops of code that is not optimized.

private

\ `run-top` does the same with no check of the return stack.
asm execute ( i*x xt -- j*x )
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
8 constant /catch-frame

\ Run xt under a frame on the return stack, which `handler` points just below:
\
\   top ->  `outer-loop`, four bytes | ip high | ip low | X | the outer handler | return address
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
    ldy #`/catch-frame`     ; nothing was thrown
@discard:
    pla
    dey
    bne @discard
    sta handler             ; the last byte pulled
    jmp `(0)`
end-asm

\ Return from the innermost `(catch)` with n. `throw-a` throws the negative code in A, and needs no
\ room on either stack.
asm (throw) ( n -- )
    lda 0,x
    ldy 1,x
    bra @unwind
`throw-a`:
    ldy #$FF                ; the code's high byte
@unwind:
    sta tmp
    ldx handler
    txs
    ldx #-4                 ; counts up to 0; the address wraps round in zero page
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
    sta 0,x                 ; in place of the xt that `(catch)` was given
    sty 1,x
    rts                     ; to the caller of `(catch)`
end-asm
never-returns (throw)

\ In machine code it gets a token, which saves a byte at each of its many calls.
asm throw ( i*x n -- i*x | j*x n )
    lda 0,x
    ora 1,x
    jne `(throw)`
    jmp drop
end-asm

\ A loop's frame is a counter on top of a bias, whose sum is the index. The bias is the limit
\ plus $8000, so the counter overflows just when the index crosses the limit.
\
\   top ->  counter low | counter high | bias low | bias high

\ Put a frame under the return address. Clears V if limit and start are equal, for `?do`.
asm (do) ( limit start -- )
    pla                     ; the return address
    sta tmp
    pla
    sta tmp+1
    lda 3,x
    eor #$80
    sta 3,x                 ; the bias
    pha
    lda 2,x
    pha
    jsr swap
    jsr `-`                 ; the counter, with its high byte in A
    pha
    ldy 0,x
    phy
    inx
    inx
    eor #$80                ; the counter is $8000 if they are equal
    ora $FE,x
    cmp #1                  ; sets C if they differ
    lda #$7F
    adc #0                  ; $7F + 1 sets V
    ldy tmp+1
    jmp `return-y`
end-asm

\ Step the counter, and set V if the loop is done. `step-loop` takes the step in A (low) and Y.
asm (loop) ( -- )
    lda #1
    ldy #0
`step-loop`:
    phx
    tsx
    clc
    adc $0104,x             ; past the saved X and the return address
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

asm j ( -- n )
    phx
    tsx
    inx                     ; past the inner loop's frame
    inx
    inx
    inx
    jmp `loop-index`
end-asm

\ `loop-index` takes X from `tsx`, with the data stack pointer pushed.
asm i ( -- n )
    phx
    tsx
`loop-index`:
    clc
    lda $0104,x
    adc $0106,x             ; counter plus bias
    pha
    lda $0105,x
    adc $0107,x
    tay
    pla
    plx
    jmp `push-ay`
end-asm

asm unloop ( -- )
    pla                     ; the return address
    sta tmp
    ply
    pla                     ; the frame
    pla
    pla
    pla
    jmp `return-y`
end-asm
