\ What `cpu/subroutine/code.fs` needs of the CPU.

private

3 constant /load
\ Load A with x.
: load, ( x -- )  $A9 absolute, ;
\ The value that a constant or a `create`d word pushes.
: pushed ( xt -- x )  1+ @ ;

\ The action follows the call of this, an `rts` and a header.
asm (does-next)
    lda 1,s
    clc
    adc #10
    jsr `push-a`
    jmp `(does>)`
end-asm

\ Give the string that follows the call, after its length, and go on past it.
asm (string)
    pla
    inc
    jsr `push-a`
    lda 0,y
    iny
    iny
    jsr `push-a`
    clc
    adc 0,x
    dec
    pha
    jmp need0
end-asm
