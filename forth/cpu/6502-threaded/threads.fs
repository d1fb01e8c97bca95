\ The inner interpreter. A thread is a list of cells: the address of machine code or, below $100, a
\ number to push.
\
\   : f 300 7 + ;      jsr enter | (lit) | 300 | 7 | + | (;)
\
\ A primitive keeps Y, may change A, `w`, `ptr` and `tmp`, and ends with a jump to `next`. Whatever
\ ends in `rts` is a routine for other machine code, and says what it takes and gives.

require throw-codes.fs

threaded-assembly
private

\ The endings that most primitives share. All lead to `next`, and check the stack on the way.
\
\   borrow-flag       replaces the top cell with true if the carry is clear; but if a `(0branch)`
\                     comes next, it branches by the carry and makes no flag
\   pop-borrow-flag   drops a cell first
\   set-high          makes A the top cell's high byte
\   check-top         only checks that there is a top cell
\   push-a            pushes the byte in A
\   push-w            pushes the cell whose high byte is in A, and whose low byte is in `w`
\
\ `next-word` is `next` with Y at the cell's first byte already.
asm pop-borrow-flag
    inx
`borrow-flag`:
    iny                 ; in bytecode this looks at `resuming-thread`, which is no branch
    lda (ip),y
    eor #<`(0branch)`   ; unlike `cmp`, keeps the carry
    bne @no_branch
    iny
    lda (ip),y
    eor #>`(0branch)`
    beq @branch
    dey
@no_branch:
    dey
    lda #0
    sbc #0              ; $FF if the carry was clear
    sta lows,x
`set-high`:
    sta highs,x
`check-top`:
    txa
    bmi `stack-fault`
next:
    iny
    bmi @far            ; Y is kept below 128, or else is `in-bytecode`
`next-word`:
    lda (ip),y
    sta w
    iny
    lda (ip),y
    beq `push-w`        ; a number
    sta w+1
    jmp (w)
@far:
    cpy #`in-bytecode`
    jcs `next-token`
    jsr rebase
    beq `next-word`     ; always
@branch:
    txa
    bmi `stack-fault`
    inx
    jcs `(branch)`
    iny                 ; past the target
    iny
    bne next                ; always
`push-a`:
    sta w
    lda #0
`push-w`:                   ; A is the high byte
    dex
    bmi `stack-fault`
    sta highs,x
    lda w
    sta lows,x
    jmp next
`stack-fault`:              ; X has wrapped around if the stack was full
    cpx #$C0
    lda #<`stack-underflow-error`
    adc #0              ; the code for overflow is one more
    jmp `throw-a`
end-asm

\ Add Y to `ip`; `advance-ip` adds A instead. Both clear Y, set Z and change A.
asm rebase
    tya
`advance-ip`:
    clc
    adc ip
    sta ip
    bcc @done
    inc ip+1
@done:
    ldy #0
    rts
end-asm

\ Push the cell that follows.
asm (lit) ( -- x )
    iny
    lda (ip),y
    sta lows-1,x
    iny
    lda (ip),y
`push-high`:                ; the low byte is in place
    dex
    jmi `stack-fault`
    sta highs,x
    jmp next
end-asm

\ These are followed by a cell with their target. `(0branch)` takes a flag and branches on false,
\ `(loop)` counts and branches unless the loop is done, and `skip-cell` goes on without branching.
asm (0branch)
    txa
    jmi `stack-fault`
    inx
    lda lows-1,x
    ora highs-1,x
    beq `(branch)`
`skip-cell`:
    iny
    iny
    jmp next
@compare_high:
    lda `loop-index`+1
    cmp `loop-limit`+1
    beq `skip-cell`
    bne `(branch)`      ; always
`(loop)`:
    inc `loop-index`
    bne @compare
    inc `loop-index`+1
@compare:
    lda `loop-index`
    cmp `loop-limit`
    beq @compare_high   ; seldom, so most trips take no branch here
`(branch)`:
    iny
    lda (ip),y
    sta w
    iny
    lda (ip),y
    sta ip+1
    lda w
    sta ip
    ldy #0
    jmp `next-word`
end-asm

asm (+loop) ( n -- )
    jsr `step-loop`
    jpl `(branch)`
    jmp `skip-cell`
end-asm

\ A colon definition starts with `jsr enter`. That leaves the caller's place on the return stack:
\ `ip` plus Y, with the low byte on top.
asm enter
    tya
    clc
    adc ip
    tay
    lda ip+1
    adc #0
    sta w
    pla                 ; the `jsr` has pushed the address just before the thread
    sta ip
    pla
    sta ip+1
    lda w
    pha
    tya
    pha
    ldy #1
    jmp `next-word`
end-asm

\ Return from a thread.
asm (;)
    pla
    sta ip
    pla
    sta ip+1
    ldy #1
    jmp `next-word`
end-asm

\ A word made by `create` starts with a `jsr` to this, or to the `jsr do-does` before its action.
asm do-create ( -- addr )
    pla
    clc
    adc #1              ; the data starts one past what the `jsr` has pushed
    sta lows-1,x
    pla
    adc #0
    jmp `push-high`
end-asm

\ Two return addresses lie on the stack, and tell where the action and the data are:
\
\   the word      jsr lead-in  | the data
\   lead-in       jsr do-does  | the action
asm do-does ( -- addr )
    pla
    sta w
    pla
    sta w+1
    pla
    clc
    adc #1
    sta lows-1,x
    pla
    adc #0
    dex
    jmi `stack-fault`
    sta highs,x
    lda w+1
    pha
    lda w
    pha
    rts                 ; to the action
end-asm

\ A constant starts with a `jsr` to this, which the value follows.
asm do-constant ( -- x )
    pla
    sta w
    pla
    sta w+1
    sty `saved-y`
    ldy #1
    lda (w),y
    sta lows-1,x
    iny
    lda (w),y
    ldy `saved-y`
    jmp `push-high`
end-asm

\ A word that was made by `create` at build time has its data elsewhere. The `jsr` to this is
\ followed by the address of the data, then a `jmp` to the action or to `next`.
asm do-far ( -- addr )
    pla
    sta w
    pla
    sta w+1
    sty `saved-y`
    dex
    jmi `stack-fault`
    ldy #1
    lda (w),y
    sta lows,x
    iny
    lda (w),y
    sta highs,x
    ldy #4              ; the operand of the `jmp`
    lda (w),y
    sta ptr
    iny
    lda (w),y
    sta ptr+1
    ldy `saved-y`
    jmp (ptr)
end-asm

\ Push the address of the counted string that follows.
asm (counted) ( -- addr )
    iny
    jsr rebase          ; `ip` is now the address of the count
    lda ip
    sta lows-1,x
    lda ip+1
    pha
    lda (ip),y
    jsr `advance-ip`    ; and now of the last character
    pla
    jmp `push-high`
end-asm

\ Machine code that is written as a subroutine, free to use Y, starts with a `jsr` to this.
asm do-subroutine
    pla
    sta w
    pla
    sta w+1
    tya
    pha
    jsr @call
    pla
    tay
    jmp next
@call:
    lda w+1
    pha
    lda w
    pha
    rts                 ; to the code after the `jsr do-subroutine`
end-asm
