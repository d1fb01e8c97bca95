\ What `cpu/subroutine/code.fs` needs of the CPU.

private

3 constant /load
\ Load A with x.
: load, ( x -- )  lda-immediate-op absolute, ;
\ The value that a constant or a `create`d word pushes.
: pushed ( xt -- x )  1+ @ ;

\ Give the newest word the action that follows the call of this:
\
\   jsr (does-next) | rts | a header with no name | the action
asm (does-next) ( -- )
    lda 1,s             ; the address of the `jsr`'s last byte
    clc
    adc #`name-field`+2 ; past that byte, the `rts` and the header
    jsr `push-a`
    jmp `(does>)`
end-asm

\ Give the string that follows the call, after its length, and go on past it.
asm (string) ( -- addr u )
    pla
    inc                 ; the address of the length
    jsr `push-a`        ; A is still the length afterwards
    lda 0,y
    iny
    iny
    jsr `push-a`
    clc
    adc 0,x
    dec
    pha                 ; a return address: the string's last byte
    jmp need0
end-asm
