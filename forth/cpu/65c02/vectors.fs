\ The machine code of `modules/tali/vectors.fs`. While a vector has its first value, `emit` and
\ `key` go straight to the console, as they run for each character of the input.
\
\ The first values are `console-output`, `console-input` and `console-havekey`. Like any routine
\ behind a vector, they take or give their value in A and keep X. Within an override, the word's own
\ name is the former word.

private

override asm emit ( char -- )
    lda output
    cmp #<`console-output`
    bne @vectored
    lda output+1
    cmp #>`console-output`
    jeq emit
@vectored:
    jsr `pop-a`
    jmp (output)            ; its `rts` returns for both
`console-output`:
    jsr `push-a`
    jmp emit
end-asm

override asm key ( -- char )
    lda input
    cmp #<`console-input`
    bne @vectored
    lda input+1
    cmp #>`console-input`
    jeq key
@vectored:
    jsr @call               ; the CPU has no indirect call
    jmp `push-a`
@call:
    jmp (input)
`console-input`:
    jsr key
`pop-a`:                    ; drop a cell, and give its low byte in A
    inx
    inx
    lda $FE,x
    rts
end-asm

override asm key? ( -- flag )
    jsr @call
    tay                     ; the routine need not have set Z
    jeq `(0)`
    jmp `(-1)`
@call:
    jmp (havekey)
`console-havekey`:
    jsr `key?`
    jmp `pop-a`
end-asm
