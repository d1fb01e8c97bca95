\ The bytecode that cold words are compiled to, at about a third of the size of calls.
\
\   0nnnnnnn            call entry n of the back end's `token table`; operands may follow
\   1hhhhhhh llllllll   call the thread at that distance from `code-base`
\
\ `ip` points at the byte last read. A call keeps the caller's `ip` on the return stack, under a
\ zero byte if the caller is machine code.

private

\ Holds `jmp (entry)`, as the CPU has no indirect call.
create dispatch  3 allot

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
    lda ip
    ply
    sty ip
    ply
    pha
    lda ip+1
    pha
    sty ip+1
    lda #0
    pha
next:
    inc ip
    beq @carry
@fetch:
    lda (ip)
    asl
    bcs @call
    sta dispatch+1
    jsr dispatch
    inc ip
    bne @fetch
@carry:
    inc ip+1
    bra @fetch
@call:
    lsr
    adc #>`code-base`
    sta tmp
    inc ip
    bne @same
    inc ip+1
@same:
    lda (ip)
    ldy ip
    phy
    ldy ip+1
    phy
    sta ip
    lda tmp
    sta ip+1
    bra @fetch
end-asm

asm (exit)
    pla
    pla
    pla
    beq @native
    sta ip+1
    pla
    sta ip
    jmp next
@native:
    pla
    sta ip+1
    pla
    sta ip
    rts
end-asm

\ Read the next byte of the thread into A.
asm operand
    inc ip
    bne @same
    inc ip+1
@same:
    lda (ip)
    rts
end-asm

\ Read the next two bytes into `ptr`, and into Y (low) and A (high).
asm operands
    jsr operand
    sta ptr
    tay
    jsr operand
    sta ptr+1
    rts
end-asm

\ Call machine code that has no token.
asm (native)
    jsr operands
    jmp (ptr)
end-asm

\ The operand is one short of the target.
asm (jump)
    jsr operands
    sty ip
    sta ip+1
    rts
end-asm

\ Branches count from the end of their operand.
asm (branch-if)
    inx
    inx
    lda $FE,x
    ora $FF,x
    jne `(branch)`
    jmp operand
end-asm

asm (0branch)
    inx
    inx
    lda $FE,x
    ora $FF,x
    jeq `(branch)`
    jmp operand
end-asm

\ Keeps the flag.
asm (dup-0branch)
    lda 0,x
    ora 1,x
    jeq `(branch)`
    jmp operand
end-asm

\ Follows `(do)`, `(loop)` or `(+loop)`, which answer in V.
asm (loop-branch)
    jvc `(branch)`
    jmp operand
end-asm

asm (branch)
    inc ip
    bne @same
    inc ip+1
@same:
    lda (ip)
    bpl @forward
    dec ip+1
@forward:
    clc
    adc ip
    sta ip
    bcc @done
    inc ip+1
@done:
    rts
end-asm

asm (word)
    jsr operands
    dex
    dex
    sty 0,x
    sta 1,x
    rts
end-asm

asm (byte)
    inc ip
    bne @same
    inc ip+1
@same:
    lda (ip)
`push-a`:
    dex
    dex
    sta 0,x
    stz 1,x
    rts
end-asm

\ Variables in the page at `data-base` take one byte to name.
asm (data)
    jsr `(byte)`
    lda #>`data-base`
    sta 1,x
    rts
end-asm

asm (data@)
    inc ip
    bne @same
    inc ip+1
@same:
    lda (ip)
    tay
    dex
    dex
    lda `data-base`,y
    sta 0,x
    lda `data-base`+1,y
    sta 1,x
    rts
end-asm

asm (data!)
    jsr operand
    tay
    lda 0,x
    sta `data-base`,y
    lda 1,x
    sta `data-base`+1,y
    inx
    inx
    rts
end-asm

asm (+byte)
    jsr operand
`add-a`:
    clc
    adc 0,x
    sta 0,x
    bcc @done
    inc 1,x
@done:
    rts
end-asm

asm (and-byte)
    jsr operand
    and 0,x
    sta 0,x
    stz 1,x
    rts
end-asm

asm (=byte)
    jsr operand
    eor 0,x
    jmp `top-zero?`
end-asm

asm (0)
    dex
    dex
    stz 0,x
    stz 1,x
    rts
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
    dex
    dex
`set-true`:
    lda #$FF
    sta 0,x
    sta 1,x
    rts
end-asm
