\ The console on three routines of the user's, in a file of plain assembly. Each may change A, X
\ and Y.
\
\   init_console    sets the hardware up
\   put_char        prints A
\   get_char        sets C and gives a key in A, or clears C if none waits

private

variable routine-char

asm console-init ( -- )
    txa
    pha
    jsr init_console
    pla
    tax
    rts
end-asm

asm call-put-char ( -- )
    txa
    pha
    lda `routine-char`
    jsr put_char
    pla
    tax
    rts
end-asm

asm call-get-char ( -- )
    txa
    pha
    jsr get_char
    ldx #0
    bcs @store
    dex
    txa
@store:
    sta `routine-char`
    stx `routine-char`+1
    pla
    tax
    rts
end-asm

: console-emit ( char -- )  routine-char ! call-put-char ;
: console-poll ( -- char | -1 )  call-get-char routine-char @ ;
fast console-emit console-poll
