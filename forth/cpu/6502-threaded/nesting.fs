\ The guard against runaway recursion.

threaded-assembly
private

\ What the return stack must have left for the interpreter, when a word recurses.
$40 constant return-reserve

asm ?nesting ( -- )
    txa
    tsx
    cpx #`return-reserve`
    tax
    jcs next
    lda #-5
    jmp `throw-a`
end-asm

\ A word can also call itself through a deferred word.
override asm execute
    txa
    tsx
    cpx #`return-reserve`
    tax
    jcs execute
    jmp `?nesting`
end-asm

override : recurse, ( -- )  ['] ?nesting , recurse, ;
