\ Execution, exceptions, and the counted loops of code that is not optimized.

private

\ `run-top` is `execute` without the check of the return stack.
asm execute ( i*x xt -- j*x )
    jsr `?nesting`
`run-top`:
    dey                 ; the `rts` of `drop` goes to one past what it pulls
    phy
    jmp drop
end-asm

\ A deferred word leaves no return address of its own.
asm defer-action ( i*x addr -- j*x )
    lda 0,y
    tay
    jmp execute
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

\ A frame on the return stack:
\
\   `handler` + 1   `ip`
\             + 3   X, with the xt still on top: a thrown code takes its place
\             + 5   the outer `handler`
\             + 7   the return address
asm (catch) ( i*x xt -- j*x 0 | i*x n )
    lda handler
    pha
    phx
    pei (ip)
    tsc
    sta handler
    jsr execute
    pla                 ; nothing was thrown, so `ip` and X stay as they are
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
    rts                 ; from `(catch)`
end-asm
never-returns (throw)

\ In machine code it gets a token, which saves a byte at each of its many calls.
asm throw ( i*x n -- i*x | j*x n )
    tya
    jne `throw-a`
    jmp drop
end-asm

\ A loop's frame is a counter on top of a bias, whose sum is the index. The bias is the limit
\ plus $8000, so the counter overflows just when the index crosses the limit.
\
\   1,s  return address of the word that looks     3,s  counter     5,s  bias

\ Start a frame. Clears V if limit and start are equal, and else sets it. Changes `tmp`.
asm (do) ( limit start -- )
    pla                 ; the frame goes under the return address
    sta tmp
    lda 0,x
    eor #$8000
    pha
    tya
    sec
    sbc 1,s
    pha
    pei (tmp)
    eor #$8000          ; 0 just when they are equal
    cmp #1
    lda #$7FFF
    adc #0              ; a carry makes this overflow
    jmp `2drop`
end-asm

\ These set V when the loop is done. `step-loop` takes the step in A.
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

asm i ( -- n )
    lda 3,s
    clc
    adc 5,s
    jmp `push-a`
end-asm

asm j ( -- n )
    lda 7,s
    clc
    adc 9,s
    jmp `push-a`
end-asm

asm unloop ( -- )
    pla                 ; the return address takes the place of the bias
    sta 3,s
    pla
    rts
end-asm
