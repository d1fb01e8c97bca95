\ Runs the bytecode of cold words. `cpu/65c02/bytecode.fs` describes it.
\
\ `ip` points at the byte last read. Going from one token to the next changes A, and leaves V alone.
\ A call leaves this on the return stack:
\
\        from a thread         from machine code
\   1,s  the caller's `ip`     0
\   3,s                        `ip` as it was
\   5,s                        the caller's return address

private

\ Run the thread that follows the `jsr` to this. `enterN` first checks for N cells, and `enter` for
\ nothing. `checks-room?` relies on the order of the labels.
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
    pla                 ; the `jsr` has pushed the address just before the thread
    pei (ip)
    pea 0
    sta ip
next:
    inc ip
@fetch:
    sep #$20
    lda (ip)
    asl                 ; doubles a token, or shifts out the bit that marks a call
    sta dispatch+1      ; the table starts on a page, so this picks the entry
    rep #$20
    bcs @call
    jsr `direct-page`+dispatch
    bra next
@call:
    lda (ip)
    xba                 ; a call has its high byte first
    adc #(`code-base`+$7FFF)&$FFFF ; with the carry, $8000 more cancels the mark
    inc ip
    pei (ip)
    sta ip
    bra @fetch          ; `ip` is at the first byte already
end-asm

\ Return from a thread, to a thread or to machine code.
asm (exit)
    pla                 ; this token's own return address
    pla
    sta ip
    jne next
    pla
    sta ip
    rts
end-asm

\ Read the next byte of the thread into A, and set Z if it is 0.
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

\ Call machine code that has no token; its address follows. `jump-a` goes to the address in A.
asm (native)
    jsr operands
`jump-a`:
    dec                 ; `rts` goes to one past what it pulls
    pha
    rts
end-asm

\ Go on elsewhere. The address that follows is one short of the target.
asm (jump)
    jsr operands
    sta ip
    rts
end-asm

\ A branch is followed by a signed byte, which counts from its own end.

\ Take a flag, and branch if it is true.
asm (branch-if)
    jsr `drop-flag`
    jne `(branch)`
    inc ip
    rts
end-asm

\ Take a flag, and branch if it is false.
asm (0branch)
    jsr `drop-flag`
    jeq `(branch)`
    inc ip
    rts
end-asm

\ The same, but keep the flag.
asm (dup-0branch)
    tya
    jeq `(branch)`
    inc ip
    rts
end-asm

\ Branch if V is clear. Follows `(do)`, `(loop)` or `(+loop)`, which answer in V.
asm (loop-branch)
    jvc `(branch)`
    inc ip
    rts
end-asm

asm (branch)
    jsr operand
    eor #$80            ; with the `sbc` below, this extends the sign
    clc
    adc ip
    sec
    sbc #$80
    sta ip
    rts
end-asm

\ Push the cell, or the byte, that follows.
asm (word) ( -- x )
    jsr operands
    jmp `push-a`
end-asm

asm (byte) ( -- char )
    jsr operand
    jmp `push-a`
end-asm

\ Push that byte less 256, such as a throw code.
asm (-byte) ( -- n )
    jsr operand
    ora #$FF00
    jmp `push-a`
end-asm

\ Variables in the page at `data-base` are named by the one byte that follows.
asm (data) ( -- addr )
    jsr operand
    ora #`data-base`
    jmp `push-a`
end-asm

asm (data@) ( -- x )
    jsr `(data)`
    jmp `@`
end-asm

asm (data!) ( x -- )
    jsr `(data)`
    jmp `!`
end-asm

\ `+`, `and` and `=` with the byte that follows. `add-a` adds A to the top cell, and changes `tmp`.
asm (+byte) ( n1 -- n2 )
    jsr operand
`add-a`:
    sty tmp
    clc
    adc tmp
    tay
    rts
end-asm

asm (and-byte) ( x1 -- x2 )
    jsr `(byte)`
    jmp and
end-asm

asm (=byte) ( x -- flag )
    jsr `(byte)`
    jmp `=`
end-asm

asm (0) ( -- 0 )
    lda #0
    jmp `push-a`
end-asm

asm (1) ( -- 1 )
    lda #1
    jmp `push-a`
end-asm

asm (2) ( -- 2 )
    lda #2
    jmp `push-a`
end-asm

asm (-1) ( -- -1 )
    lda #-1
    jmp `push-a`
end-asm
