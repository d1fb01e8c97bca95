\ What `cpu/subroutine/code.fs` needs of the CPU.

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
    sta ptr
    sty ptr+1
    ldy #2
    lda (ptr),y
    pha
    dey
    lda (ptr),y
    ply
    jsr `push-ay`
    ; The last byte of the length, plus the length, is the return address.
    clc
    adc ptr
    sta ptr
    tya
    adc ptr+1
    tay
    lda ptr
    clc
    adc #2
    bcc @return
    iny
@return:
    phy
    pha
    lda 2,x
    clc
    adc #3
    sta 2,x
    jcc need0
    inc 3,x
    jmp need0
end-asm
