\ The bytecode that the system's own definitions are compiled to, at under half the size of threads.
\
\ A byte indexes the back end's table of cells, whose parts are, in order:
\
\   machine code to run     bytecode to call     bytecode to jump to     cells to push
\
\ A byte past the end of the table counts pages from `code-base`, and the next is the low byte of
\ code to run or call. All bytecode lies above all machine code, and its addresses are one short.
\
\ The primitives are those of threads: `next` knows by Y that it must come here.
\
\ `bp` points at the byte last read. A call leaves this on the return stack, the top first:
\
\   from bytecode   `bp`: high, low
\   from a thread   0; `bp` as it was: high, low; the thread's place, as `enter` saves it

threaded-assembly
private

\ A thread of one cell, which a thread returns to if bytecode has called it.
asm resuming-thread
    .word `resume-bytecode`
end-asm

\ Point `ip` so that `enter`, with Y as it is in bytecode, saves `resuming-thread`.
\ Clears A, and sets Z.
asm aim-ip
    lda #<`resuming-thread`-1-`in-bytecode`
    sta ip
    lda #>`resuming-thread`-1-`in-bytecode`
    sta ip+1
    lda #0
    rts
end-asm

asm resume-bytecode
    jsr `aim-ip`
    jmp `next-token`
end-asm

\ A word in bytecode starts with a `jsr` to this. `next-token` runs the byte after `bp`, and
\ `jump-to-w` the byte after `w`; both take any Y.
asm enter-bytecode
    pla                 ; the `jsr` has pushed the address just before the bytecode
    sta w
    pla
    sta w+1
    tya
    clc
    adc ip
    tay
    lda ip+1
    adc #0
    pha
    tya
    pha
    lda bp
    pha
    lda bp+1
    pha
    jsr `aim-ip`
    beq @push           ; always, with the 0 that marks a call from a thread
@carry:
    inc bp+1
    bne @fetch          ; always
@other:                 ; Y is the token, and `w` its entry
    cpy #<`first jump`-`token lows`
    bcc @call
    cpy #<`first literal`-`token lows`
    bcc `jump-to-w`
    ldy #`in-bytecode`
    jmp `push-w`
@long:                  ; A is the token, and the carry is set
    sbc #<`token end`-`token lows`-(`code-base`>>8)
    sta w+1
    jsr operand
    sta w
    cmp #<`bytecode start`
    lda w+1
    sbc #>`bytecode start`
    bcc @run
@call:
    lda bp
    pha
    lda bp+1
@push:
    pha
`jump-to-w`:
    lda w
    sta bp
    lda w+1
    sta bp+1
`next-token`:
    inc bp
    beq @carry
@fetch:
    ldy #0
    lda (bp),y
    cmp #<`token end`-`token lows` ; the length of the table
    bcs @long
    tay
    lda `token lows`,y
    sta w
    lda `token highs`,y
    sta w+1
    cpy #<`first call`-`token lows`
    bcs @other
@run:
    ldy #`in-bytecode`
    jmp (w)
end-asm

\ Read the next byte of bytecode into A. Sets Y to `in-bytecode`, so clears Z.
asm operand
    inc bp
    bne @same
    inc bp+1
@same:
    ldy #0
    lda (bp),y
    ldy #`in-bytecode`
    rts
end-asm

\ Return from bytecode, to bytecode or to a thread.
asm (return)
    pla
    beq @to_thread      ; no bytecode lies in zero page
    sta bp+1
    pla
    sta bp
    jmp `next-token`
@to_thread:
    pla
    sta bp+1
    pla
    sta bp
    jmp `(;)`
end-asm

\ Push the byte, or the cell, that follows.
asm (byte) ( -- char )
    jsr operand
    jmp `push-a`
end-asm

asm (word) ( -- x )
    jsr operand
    sta w
    jsr operand
    jmp `push-w`
end-asm

\ Pop a flag, and clear Z if it is true. Changes A.
asm pop-flag
    txa
    jmi `stack-fault`
    inx
    lda lows-1,x
    ora highs-1,x
    rts
end-asm

\ A jump is followed by a signed byte, which counts from its own end. `(loop-jump)` takes a step and
\ jumps unless the loop is done; `(jump-if)` and `(0jump)` take a flag, and jump on true and on false.
asm (loop-jump)
    jsr `step-loop`
    bpl `(jump)`
    bmi @skip           ; always
`(jump-if)`:
    jsr `pop-flag`
    bne `(jump)`
    beq @skip           ; always
`(0jump)`:
    jsr `pop-flag`
    beq `(jump)`
@skip:
    jsr operand
    bne @next               ; always
`(jump)`:
    jsr operand
    tay                 ; only to set N
    bpl @forward
    dec bp+1            ; a negative byte is 256 less than it is added as
@forward:
    clc
    adc bp
    sta bp
    bcc @next
    inc bp+1
@next:
    jmp `next-token`
end-asm

\ Go on elsewhere. The address that follows is one short of the target.
asm (far-jump)
    jsr operand
    sta w
    jsr operand
    sta w+1
    jmp `jump-to-w`
end-asm

\ On a true flag, throw the negative code whose low byte follows.
asm (throw-if)
    jsr operand
    pha
    jsr `pop-flag`
    jne `throw-pushed`
    pla
    jmp next
end-asm
