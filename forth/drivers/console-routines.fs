\ The console on three routines of the user's, in a file of plain assembly. Each may change A, X
\ and Y. On a 65816 they run with 8-bit registers and with zero page at 0.
\
\   init_console    sets the hardware up
\   put_char        prints A
\   get_char        sets C and gives a key in A, or clears C if none waits

private

variable routine-char

[cpu] 65816 [if]

require drivers/narrow-call.fs

asm console-init ( -- )
    lda #init_console
    jmp `call-narrow`
end-asm

asm call-put-char ( -- )
    lda #@narrow
    jmp `call-narrow`
@narrow:
    .a8
    lda `routine-char`
    jmp put_char
end-asm

\ Leaves the key, or -1, in `routine-char`.
asm call-get-char ( -- )
    lda #get_char
    jsr `call-narrow`
    and #$FF
    bcs @store
    lda #-1
@store:
    sta `routine-char`
    rts
end-asm

[else]

\ These three keep X, the data stack's pointer, and change A and Y.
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

\ Leaves the key, or -1, in `routine-char`.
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

[then]

: console-emit ( char -- )  routine-char ! call-put-char ;
: console-poll ( -- char | -1 )  call-get-char routine-char @ ;
fast console-emit console-poll
