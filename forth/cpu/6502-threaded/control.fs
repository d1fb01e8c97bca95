\ Execution, exceptions and counted loops.

threaded-assembly
private

asm execute
    jsr point
    inx
    ldy `saved-y`
    jmp (w)
end-asm

\ A thread of its own gives a word that drops its return address somewhere to go.
fast run

\ Empty the return stack, and run xt, which must find room enough to set up a new `catch`.
asm restart ( xt -- )
    lda #-3
    cpx #10
    jcc `throw-a`
    txa
    ldx `return-base`
    txs
    tax
    jmp execute
end-asm
never-returns restart

\ A frame is the outer loop and handler, then X.
asm push-frame
    ldy #4
@save:
    lda `loop-limit`,y
    pha
    dey
    bpl @save
    txa
    pha
    tsx
    stx handler
    tax
    jmp `next-token`
end-asm

\ These end in a return from `(catch)`. `throw-a` throws the negative code in A.
asm (throw) ( n -- )
    lda highs,x
    tay
    lda lows,x
    jmp @unwind
`throw-pushed`:
    pla
`throw-a`:
    ldy #$FF
@unwind:
    sta w
    ldx handler
    txs
    pla
    tax
    pha
    tya
    sta highs,x
    lda w
    sta lows,x
`pop-frame`:
    pla
    ldy #0
@restore:
    pla
    sta `loop-limit`,y
    iny
    cpy #5
    bne @restore
    jsr `aim-ip`
    jmp `(return)`
end-asm
never-returns (throw)

: (catch) ( i*x xt -- j*x 0 | i*x n )  ?nesting push-frame run 0 pop-frame ;  never-native

\ The outer loop's limit and index go to the return stack.
asm (do) ( limit start -- )
    lda `loop-limit`+1
    pha
    lda `loop-limit`
    pha
    lda `loop-index`+1
    pha
    lda `loop-index`
    pha
    lda lows,x
    sta `loop-index`
    lda highs,x
    sta `loop-index`+1
    lda lows+1,x
    sta `loop-limit`
    lda highs+1,x
    sta `loop-limit`+1
    jmp `2drop`
end-asm

\ Whether a loop that `?do` has opened runs at all.
asm looping? ( -- flag )
    dex
    jmi `stack-fault`
    lda `loop-index`
    eor `loop-limit`
    bne @known
    lda `loop-index`+1
    eor `loop-limit`+1
@known:
    eor #$FF
    cmp #$FF
    jmp `borrow-flag`
end-asm

\ Take the step, and set N if the index has crossed the limit: its distance from the limit has then
\ carried upward, or failed to on the way down.
asm step-loop
    txa
    jmi `stack-fault`
    inx
    sec
    lda `loop-index`
    sbc `loop-limit`
    sta w
    lda `loop-index`+1
    sbc `loop-limit`+1
    pha
    clc
    lda `loop-index`
    adc lows-1,x
    sta `loop-index`
    lda `loop-index`+1
    adc highs-1,x
    sta `loop-index`+1
    clc
    lda w
    adc lows-1,x
    pla
    adc highs-1,x
    ror
    eor highs-1,x
    rts
end-asm

asm unloop
    pla
    sta `loop-index`
    pla
    sta `loop-index`+1
    pla
    sta `loop-limit`
    pla
    sta `loop-limit`+1
    jmp next
end-asm

asm i
    lda `loop-index`
    sta lows-1,x
    lda `loop-index`+1
    jmp `push-high`
end-asm

asm j
    jmp `r@`
end-asm

\ The back end writes this, to give the variables their first values.
: load-data ( -- )  ;  never-native
: start ( -- )  load-data boot ;

create machine-messages
 -11 message Result out of range
 -19 message Name too long
end-messages

override : error-text ( code -- addr u )  machine-messages message? 0= if error-text then ;
