\ What `cpu/subroutine/code.fs` needs of the CPU.

private

$A0 constant ldy-immediate-op

4 constant /load
\ Load A and Y with x.
: load, ( x -- )  lda-immediate-op c, dup c,  ldy-immediate-op c, 8 rshift c, ;
\ The value that a constant or a `create`d word pushes.
: pushed ( xt -- x )  dup 1+ c@ swap 3 + c@ 8 lshift or ;

\ Make the code after `does>` the action of the newest word, as `does,` has laid it down:
\
\   jsr (does-next)   rts   a header with no name   the action...
asm (does-next) ( -- )
    jsr `r@`                ; the address of the call's last byte
    lda #2+`name-field`
    jsr `add-a`
    jmp `(does>)`
end-asm

\ Give the string that follows the call, and go on past it. Checks for overflow.
\
\   jsr (string)   length (a cell)   characters   more code...
asm (string) ( -- addr u )
    pla                     ; the address of the call's last byte
    ply
    jsr `push-ay`           ; becomes addr at the end
    sta ptr
    sty ptr+1
    ldy #2
    lda (ptr),y
    pha
    dey
    lda (ptr),y
    ply
    jsr `push-ay`           ; u, which stays in A and Y
    ; Return to the string's last byte: the old return address, plus u, plus 2 for the length.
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
    lda 2,x                 ; the characters start 3 bytes after the old return address
    clc
    adc #3
    sta 2,x
    jcc need0
    inc 3,x
    jmp need0
end-asm
