\ Execution, exceptions and counted loops.

require throw-codes.fs

threaded-assembly
private

\ A deferred word leaves no return address of its own.
asm defer-action ( i*x addr -- j*x )
    jsr point
    lda (w),y
    sta lows,x
    iny
    lda (w),y
    sta highs,x
    ldy `saved-y`
    jmp execute
end-asm

\ A thread of its own gives a word that drops its return address somewhere to go.
fast run

10 constant restart-cells

\ Empty the return stack, and run xt, which must find room enough to set up a new `catch`.
asm restart ( xt -- )
    lda #<`stack-overflow-error`
    cpx #`restart-cells` ; X is the number of free cells
    jcc `throw-a`
    txa
    ldx `return-base`
    txs
    tax
    jmp execute
end-asm
never-returns restart

\ The registers that `catch` saves: `loop-limit`, `loop-index` and `handler`.
handler 1+ loop-limit - constant /caught-registers

\ Start a frame of `(catch)`, and point `handler` at it. Only bytecode may run this.
\
\   `handler` + 1   X, with the xt still on top: a thrown code takes its place
\             + 2   `loop-limit`, `loop-index` and the outer `handler`
\             + 7   what `(catch)` returns to
asm push-frame
    ldy #`/caught-registers`-1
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

\ These all end in a return from `(catch)`. `throw-a` throws the negative code whose low byte is in A,
\ and `throw-pushed` pulls that byte first. `pop-frame` is the way out when nothing was thrown.
asm (throw) ( n -- )
    lda highs,x
    tay
    lda lows,x
    jmp @unwind
`throw-pushed`:
    pla
`throw-a`:
    ldy #$FF            ; the code's high byte
@unwind:
    sta w
    ldx handler
    txs
    pla
    tax
    pha                 ; for `pop-frame` to drop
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
    cpy #`/caught-registers`
    bne @restore
    jsr `aim-ip`
    jmp `(return)`
end-asm
never-returns (throw)

: (catch) ( i*x xt -- j*x 0 | i*x n )  ?nesting push-frame run 0 pop-frame ;  never-native

\ The outer loop's limit and index go to the return stack, the index on top.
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
    eor #$FF            ; borrows unless the two were equal
    cmp #$FF
    jmp `borrow-flag`
end-asm

\ Pop a step, add it to the index, and set N if that has crossed the limit: the index's distance from
\ the limit has then carried upward, or failed to on the way down. Changes A and `w`.
asm step-loop
    txa
    jmi `stack-fault`
    inx
    sec                 ; the distance, in `w` and on the return stack
    lda `loop-index`
    sbc `loop-limit`
    sta w
    lda `loop-index`+1
    sbc `loop-limit`+1
    pha
    clc                 ; the new index
    lda `loop-index`
    adc lows-1,x
    sta `loop-index`
    lda `loop-index`+1
    adc highs-1,x
    sta `loop-index`+1
    clc                 ; the new distance, only for its carry
    lda w
    adc lows-1,x
    pla
    adc highs-1,x
    ror                 ; that carry, against the step's sign
    eor highs-1,x
    rts
end-asm

asm unloop ( -- )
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

asm i ( -- n )
    lda `loop-index`
    sta lows-1,x
    lda `loop-index`+1
    jmp `push-high`
end-asm

asm j ( -- n )
    jmp `r@`            ; where `(do)` has put the outer index
end-asm

\ The back end writes this, to give the variables their first values.
: load-data ( -- )  ;  never-native
: start ( -- )  load-data boot ;

create machine-messages
 result-range-error message: Result out of range
 long-name-error message: Name too long
end-messages

override : error-text ( code -- addr u )  machine-messages message? 0= if error-text then ;
