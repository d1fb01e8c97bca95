\ What `cpu/native/code.fs` needs of the CPU.

private

4 constant /load
\ Load A and Y with x.
: load, ( x -- )  $A9 c, dup c,  $A0 c, 8 rshift c, ;
\ The value that a constant or a `create`d word pushes.
: pushed ( xt -- x )  dup 1+ c@ swap 3 + c@ 8 lshift or ;

\ The action follows the call of this, an `rts` and a header.
asm (does-next)
    jsr `r@`
    lda #10
    jsr `add-a`
    jmp `(does>)`
end-asm

\ Give the string that follows the call, after its length, and go on past it.
asm (string)
    pla
    ply
    jsr `push-ay`
    jsr `1+`
    jsr dup
    jsr `@`
    jsr `2dup`
    jsr `+`
    jsr `1+`
    lda 1,x
    pha
    lda 0,x
    pha
    inx
    inx
    inx
    inx
    lda #2
    jsr `add-a`
    dex
    dex
    jmp need0
end-asm
