\ The guards against runaway recursion.

require throw-codes.fs

threaded-assembly
private

\ What the return stack must have left for the interpreter, when a word recurses.
kept-stack-bytes $40 + constant return-reserve

\ Throw if the return stack has less than that.
asm ?nesting ( -- )
    txa
    tsx
    cpx #`return-reserve`
    tax                 ; keeps the carry
    jcs next
    lda #<`return-overflow-error`
    jmp `throw-a`
end-asm

\ It checks too, as a word can call itself through a token.
asm execute ( i*x xt -- j*x )
    txa
    tsx
    cpx #`return-reserve`
    tax
    jcc `?nesting`      ; which throws
    jsr point
    inx
    ldy `saved-y`
    jmp (w)
end-asm

override : recurse, ( -- )  ['] ?nesting , recurse, ;
