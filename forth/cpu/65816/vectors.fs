\ The machine code of `modules/tali/vectors.fs`. A routine runs with 16-bit registers.

private

override asm emit
    lda output
    cmp #`console-output`
    jeq emit
    jsr `drop-flag`
    phy
    jsr @call
    ply
    rts
@call:
    jmp (output)
`console-output`:
    jsr `push-a`
    jmp emit
end-asm

override asm key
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

override asm key?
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
