\ Runs the bytecode of cold words. `cpu/65c02/bytecode.fs` describes it.
\
\ `ip` points at the byte last read. A call keeps the caller's `ip` on the return stack, under a
\ zero cell if the caller is machine code. Going from one token to the next leaves V alone.

private

\ Called by `jsr`, with the thread after it.
asm enter6
    jsr need6
    bra enter
enter5:
    jsr need5
    bra enter
enter4:
    jsr need4
    bra enter
enter3:
    jsr need3
    bra enter
enter2:
    jsr need2
    bra enter
enter1:
    jsr need1
    bra enter
enter0:
    jsr need0
enter:
    pla
    pei (ip)
    pea 0
    sta ip
next:
    inc ip
@fetch:
    sep #$20
    lda (ip)
    asl
    sta dispatch+1
    rep #$20
    bcs @call
    jsr `direct-page`+dispatch
    bra next
@call:
    lda (ip)
    xba
    ; The carry is set, and so is the top bit.
    adc #(`code-base`+$7FFF)&$FFFF
    inc ip
    pei (ip)
    sta ip
    bra @fetch
end-asm

asm (exit)
    pla
    pla
    sta ip
    jne next
    pla
    sta ip
    rts
end-asm

\ Read the next byte of the thread into A.
asm operand
    inc ip
    lda (ip)
    and #$FF
    rts
end-asm

\ Read the next two bytes into A.
asm operands
    inc ip
    lda (ip)
    inc ip
    rts
end-asm

\ Call machine code that has no token.
asm (native)
    jsr operands
`jump-a`:
    dec
    pha
    rts
end-asm

\ The operand is one short of the target.
asm (jump)
    jsr operands
    sta ip
    rts
end-asm

\ Branches count from the end of their operand.
asm (branch-if)
    jsr `drop-flag`
    jne `(branch)`
    inc ip
    rts
end-asm

asm (0branch)
    jsr `drop-flag`
    jeq `(branch)`
    inc ip
    rts
end-asm

\ Keeps the flag.
asm (dup-0branch)
    tya
    jeq `(branch)`
    inc ip
    rts
end-asm

\ Follows `(do)`, `(loop)` or `(+loop)`, which answer in V.
asm (loop-branch)
    jvc `(branch)`
    inc ip
    rts
end-asm

asm (branch)
    jsr operand
    eor #$80
    clc
    adc ip
    sec
    sbc #$80
    sta ip
    rts
end-asm

asm (word)
    jsr operands
    jmp `push-a`
end-asm

asm (byte)
    jsr operand
    jmp `push-a`
end-asm

\ Variables in the page at `data-base` take one byte to name.
asm (data)
    jsr operand
    ora #`data-base`
    jmp `push-a`
end-asm

asm (data@)
    jsr `(data)`
    jmp `@`
end-asm

asm (data!)
    jsr `(data)`
    jmp `!`
end-asm

asm (+byte)
    jsr operand
`add-a`:
    sty tmp
    clc
    adc tmp
    tay
    rts
end-asm

asm (and-byte)
    jsr `(byte)`
    jmp and
end-asm

asm (=byte)
    jsr `(byte)`
    jmp `=`
end-asm

asm (0)
    lda #0
    jmp `push-a`
end-asm

asm (1)
    lda #1
    jmp `push-a`
end-asm

asm (2)
    lda #2
    jmp `push-a`
end-asm

asm (-1)
    lda #-1
    jmp `push-a`
end-asm
