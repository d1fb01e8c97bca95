\ The inner interpreter. A thread is a list of cells: the address of machine code or, below $100, a
\ number to push.

threaded-assembly
private

\ The endings that most primitives share run on into `next`.
\ `borrow-flag` replaces the top cell with true if the carry is clear; but if a `(0branch)` comes
\ next, it branches by the carry and makes no flag.
asm pop-borrow-flag
    inx
`borrow-flag`:
    iny
    lda (ip),y
    eor #<`(0branch)`
    bne @no_branch
    iny
    lda (ip),y
    eor #>`(0branch)`
    beq @branch
    dey
@no_branch:
    dey
    lda #0
    sbc #0
    sta lows,x
`set-high`:
    sta highs,x
`check-top`:
    txa
    bmi `stack-fault`
next:
    iny
    bmi @far
`next-word`:
    lda (ip),y
    sta w
    iny
    lda (ip),y
    beq `push-w`
    sta w+1
    jmp (w)
@far:
    cpy #`in-bytecode`
    jcs `next-token`
    jsr rebase
    beq `next-word`
@branch:
    txa
    bmi `stack-fault`
    inx
    jcs `(branch)`
    iny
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
    lda #-4
    adc #0
    jmp `throw-a`
end-asm

\ Add Y to `ip`, and clear it.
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
asm (lit)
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

\ The target is in the cell that follows.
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
`(loop)`:
    inc `loop-index`
    bne @compare
    inc `loop-index`+1
@compare:
    lda `loop-index`
    cmp `loop-limit`
    bne `(branch)`
    lda `loop-index`+1
    cmp `loop-limit`+1
    beq `skip-cell`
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

asm (+loop)
    jsr `step-loop`
    jpl `(branch)`
    jmp `skip-cell`
end-asm

\ A colon definition starts with `jsr enter`.
asm enter
    tya
    clc
    adc ip
    tay
    lda ip+1
    adc #0
    sta w
    pla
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

asm (;)
    pla
    sta ip
    pla
    sta ip+1
    ldy #1
    jmp `next-word`
end-asm

\ A word made by `create` starts with a `jsr` to this, or to the `jsr do-does` before its action.
asm do-create
    pla
    clc
    adc #1
    sta lows-1,x
    pla
    adc #0
    jmp `push-high`
end-asm

asm do-does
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
    rts
end-asm

asm do-constant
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
asm do-far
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
    ldy #5
    lda (w),y
    pha
    dey
    lda (w),y
    sta w
    pla
    sta w+1
    ldy `saved-y`
    jmp (w)
end-asm

\ Push the address of the counted string that follows.
asm (counted)
    iny
    jsr rebase
    lda ip
    sta lows-1,x
    lda ip+1
    pha
    lda (ip),y
    jsr `advance-ip`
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
    rts
end-asm
