\ The guard against runaway recursion.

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

\ A word can also call itself through a deferred word.
override asm execute ( i*x xt -- j*x )
    txa
    tsx
    cpx #`return-reserve`
    tax
    jcs execute         ; the former `execute`
    jmp `?nesting`      ; which throws
end-asm

override : recurse, ( -- )  ['] ?nesting , recurse, ;
