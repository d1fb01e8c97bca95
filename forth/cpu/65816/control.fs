\ Execution, exceptions, and the counted loops of code that is not optimized.

private

asm execute
    jsr `?nesting`
`run-top`:
    dey
    phy
    jmp drop
end-asm

\ Empty the return stack, and run xt.
asm restart ( xt -- )
    lda #`return-top`
    tcs
    jmp `run-top`
end-asm
never-returns restart

\ The return stack pointer of the innermost `catch`.
variable handler

\ A frame holds the outer handler, X and `ip`.
asm (catch) ( i*x xt -- j*x 0 | i*x n )
    lda handler
    pha
    phx
    pei (ip)
    tsc
    sta handler
    jsr execute
    pla
    pla
    pla
    sta handler
    jmp `(0)`
end-asm

\ `throw-a` throws the code in A, and needs no room on either stack.
asm (throw) ( n -- )
    tya
`throw-a`:
    tay
    lda handler
    tcs
    pla
    sta ip
    plx
    pla
    sta handler
    rts
end-asm
never-returns (throw)

\ A loop's frame is a counter on top of a bias, whose sum is the index. The bias is the limit
\ plus $8000, so the counter overflows just when the index crosses the limit.

\ Clears V if limit and start are equal.
asm (do) ( limit start -- )
    pla
    sta tmp
    lda 0,x
    eor #$8000
    pha
    tya
    sec
    sbc 1,s
    pha
    pei (tmp)
    ; Adding 1 to $7FFF sets V.
    eor #$8000
    cmp #1
    lda #$7FFF
    adc #0
    jmp `2drop`
end-asm

\ These set V when the loop is done.
asm (loop) ( -- )
    lda #1
`step-loop`:
    clc
    adc 3,s
    sta 3,s
    rts
end-asm

asm (+loop) ( n -- )
    jsr `drop-flag`
    jmp `step-loop`
end-asm

asm i
    lda 3,s
    clc
    adc 5,s
    jmp `push-a`
end-asm

asm j
    lda 7,s
    clc
    adc 9,s
    jmp `push-a`
end-asm

asm unloop
    pla
    sta 3,s
    pla
    rts
end-asm
