\ The console of py65mon and c65: one address prints, and another gives a key or 0.

private

: console-init ( -- )  ;
: console-emit ( char -- )  console-out c! ;
\ `0= or` turns the 0 into -1.
: console-poll ( -- char | -1 )  console-in c@ dup 0= or ;

[cpu] 65c02 [if]

\ The same two words. Both change A, and the second Y.
asm console-emit
    lda 0,x
    sta `console-out`
    inx
    inx
    rts
end-asm

asm console-poll
    lda `console-in`
    jne `push-a`
    jmp `(-1)`
end-asm

[then]
