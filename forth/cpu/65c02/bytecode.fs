\ The bytecode that cold words are compiled to, at about a third of the size of calls.
\
\   0nnnnnnn            call entry n of the back end's `token table`; operands may follow
\   1hhhhhhh llllllll   call the thread at that distance from `code-base`
\
\ `ip` points at the byte last read. A call keeps the caller's `ip` on the return stack, under a
\ zero byte if the caller is machine code. No thread is in zero page, so the top byte tells which:
\
\   called from a thread      top ->  ip high, ip low
\   called from machine code  top ->  0, ip high, ip low, return address
\
\ A token's routine is a subroutine. It may read operands from the thread, and may move `ip`.

private

\ Holds `jmp (entry)`, as the CPU has no indirect call.
create dispatch  3 allot

\ Run the thread that follows the `jsr` to here. `enterN` first checks that there are N cells.
\ `next` runs the thread from the byte after `ip` on. It changes A, Y and `tmp`. From one token to
\ the next it keeps V, in which a loop's routines answer.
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
    ply                     ; the return address is the new `ip`: one short of the thread
    sty ip
    ply
    pha                     ; the old `ip` takes its place
    lda ip+1
    pha
    sty ip+1
    lda #0                  ; the mark of machine code
    pha
next:
    inc ip
    beq @carry
@fetch:
    lda (ip)
    asl                     ; C tells a call; a token is now its offset in the table
    bcs @call
    sta dispatch+1          ; the table starts on a page, which `reset` has filled in
    jsr dispatch
    inc ip                  ; `next` once more, to save a jump
    bne @fetch
@carry:
    inc ip+1
    bra @fetch
@call:
    lsr                     ; the distance's high byte; this clears C too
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
    bra @fetch              ; `ip` is at the first byte, not before it
end-asm

\ Go back to the caller of the thread.
asm (exit)
    pla                     ; drop the return address into `next`
    pla
    pla                     ; the high byte of `ip`, or the mark of machine code
    beq @to_code
    sta ip+1
    pla
    sta ip
    jmp next
@to_code:
    pla
    sta ip+1
    pla
    sta ip
    rts
end-asm

\ Read the next byte of the thread into A, and set N and Z by it. Keeps Y and C.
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

\ Call machine code that has no token. The operand is its address.
asm (native)
    jsr operands
    jmp (ptr)
end-asm

\ Go on at another place, in this thread or another. The operand is one short of its address.
asm (jump)
    jsr operands
    sty ip
    sta ip+1
    rts
end-asm

\ A branch has a signed byte for its operand, and counts from the end of that. One that is not taken
\ reads the operand to skip it. This one is taken if the flag is true.
asm (branch-if) ( flag -- )
    inx
    inx
    lda $FE,x               ; the cell just dropped
    ora $FF,x
    jne `(branch)`
    jmp operand
end-asm

asm (0branch) ( flag -- )
    inx
    inx
    lda $FE,x
    ora $FF,x
    jeq `(branch)`
    jmp operand
end-asm

\ `dup` and `(0branch)` in one.
asm (dup-0branch) ( x -- x )
    lda 0,x
    ora 1,x
    jeq `(branch)`
    jmp operand
end-asm

\ Branch if V is clear. Follows `(do)`, `(loop)` or `(+loop)`, which answer in V.
asm (loop-branch) ( -- )
    jvc `(branch)`
    jmp operand
end-asm

asm (branch) ( -- )
    inc ip                  ; `operand`, in line for speed
    bne @same
    inc ip+1
@same:
    lda (ip)
    bpl @forward
    dec ip+1                ; a negative offset has $FF for its high byte
@forward:
    clc
    adc ip
    sta ip
    bcc @done
    inc ip+1
@done:
    rts
end-asm

\ Push the operand, a cell.
asm (word) ( -- x )
    jsr operands
    dex
    dex
    sty 0,x
    sta 1,x
    rts
end-asm

\ Push the operand less 256, such as a throw code.
asm (-byte) ( -- n )
    jsr `(byte)`
    dec 1,x
    rts
end-asm

\ Push the operand, a byte. `push-a` pushes A as a cell, and changes only X, N and Z.
asm (byte) ( -- char )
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

\ Variables in the page at `data-base` take one byte to name. These three push the address of one,
\ fetch it and store it.
asm (data) ( -- addr )
    jsr `(byte)`
    lda #>`data-base`
    sta 1,x
    rts
end-asm

asm (data@) ( -- x )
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

asm (data!) ( x -- )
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

\ These three stand for a literal byte, the operand, followed by `+`, `and` or `=`.
\ `add-a` adds A, without sign, to the top cell. It keeps Y.
asm (+byte) ( n1 -- n2 )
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

asm (and-byte) ( x1 -- x2 )
    jsr operand
    and 0,x
    sta 0,x
    stz 1,x
    rts
end-asm

asm (=byte) ( x -- flag )
    jsr operand
    eor 0,x
    jmp `top-zero?`
end-asm

asm (0) ( -- 0 )
    dex
    dex
    stz 0,x
    stz 1,x
    rts
end-asm

asm (1) ( -- 1 )
    lda #1
    jmp `push-a`
end-asm

asm (2) ( -- 2 )
    lda #2
    jmp `push-a`
end-asm

\ `set-true` makes the top cell -1.
asm (-1) ( -- -1 )
    dex
    dex
`set-true`:
    lda #$FF
    sta 0,x
    sta 1,x
    rts
end-asm
