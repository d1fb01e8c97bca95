\ The machine code of `modules/tali/vectors.fs`. A routine runs with 16-bit registers.
\ It passes its value in A and keeps X. It may change Y, so the top cell is saved around it.
\
\ The labels `console-output`, `console-input` and `console-havekey` are the routines that the
\ vectors start with. Within an override, the word's own name means the former word.

private

override asm emit ( char -- )
    lda output
    cmp #`console-output`
    jeq emit            ; the usual case, without the detour
    jsr `drop-flag`     ; pops any cell into A
    phy
    jsr @call
    ply
    rts
@call:
    jmp (output)        ; only X can index an indirect call
`console-output`:
    jsr `push-a`
    jmp emit
end-asm

override asm key ( -- char )
    phy
    jsr @call
    ply
    and #$FF
    jmp `push-a`
@call:
    jmp (input)
`console-input`:
    jsr key
    jmp `drop-flag`
end-asm

override asm key? ( -- flag )
    phy
    jsr @call
    ply
    and #$FF
    beq @none
    lda #-1
@none:
    jmp `push-a`
@call:
    jmp (havekey)
`console-havekey`:
    jsr `key?`
    jmp `drop-flag`
end-asm
