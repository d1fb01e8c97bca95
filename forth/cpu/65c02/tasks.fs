\ Changing tasks. The stacks of a task that waits are kept as
\
\   X | S | the data stack's bytes, from X up to `dsp0` | the return stack's, from S+1 up
\
\ On top of its return stack are `outer-loop`, `ip` and `handler`, which each task has for itself.

private

\ What a change adds to the stacks, with the calls that lead to it.
24 constant switch-bytes
256 dsp0 + switch-bytes + constant whole-stacks

\ Give the bytes in use on the return stack, counting the three that this takes.
asm return-depth ( -- u )
    phx
    tsx
    txa
    plx
    eor #$FF                ; $FF - S
    jmp `push-a`
end-asm

\ Add A to `ptr` and subtract Y, so that Y can index both a stack and its copy: `(ptr),y` is then
\ the byte that was A bytes on. Keeps X and Y; changes A and `tmp`.
asm slide-pointer
    sty tmp
    clc
    adc ptr
    bcc @subtract
    inc ptr+1
@subtract:
    sec
    sbc tmp
    sta ptr
    bcs @done
    dec ptr+1
@done:
    rts
end-asm

\ Keep the stacks at addr1, and go on with those at addr2. Either may be 0: then the stacks are
\ dropped, or `run-task` starts. X and S stay true throughout, as an interrupt may come.
asm (switch) ( addr1 addr2 -- )
    lda 0,x
    sta ptr2
    lda 1,x
    sta ptr2+1
    inx
    inx
    jsr `pop-pointer`
    lda ptr+1
    beq @load               ; addr1 is 0
    lda handler
    pha
    lda ip
    pha
    lda ip+1
    pha
    ldy #3
@push:
    lda `outer-loop`,y
    pha
    dey
    bpl @push
    txa
    sta (ptr)
    tsx
    stx tmp+1               ; S
    tax
    lda tmp+1
    ldy #1
    sta (ptr),y
    phx                     ; X to Y
    ply
    lda #2                  ; past X and S
    jsr `slide-pointer`
    bra @more_to_save
@save_data:
    lda 0,y
    sta (ptr),y
    iny
@more_to_save:
    cpy #dsp0
    bcc @save_data
    tya                     ; past the data stack's bytes
    ldy tmp+1
    iny
    jsr `slide-pointer`
@save_return:
    lda $0100,y
    sta (ptr),y
    iny                     ; up to the end of the page
    bne @save_return

@load:
    lda ptr2+1
    bne @resume
    ldx #$FF                ; addr2 is 0
    txs
    ldx #dsp0
    jmp `run-task`
@resume:
    sta ptr+1
    lda ptr2
    sta ptr
    ldy #1
    lda (ptr),y
    sta tmp+1               ; S
    tax
    txs
    lda (ptr)
    tax
    tay
    lda #2                  ; past X and S
    jsr `slide-pointer`
    bra @more_to_load
@load_data:
    lda (ptr),y
    sta 0,y
    iny
@more_to_load:
    cpy #dsp0
    bcc @load_data
    tya                     ; past the data stack's bytes
    ldy tmp+1
    iny
    jsr `slide-pointer`
@load_return:
    lda (ptr),y
    sta $0100,y
    iny
    bne @load_return
@pull:
    pla
    sta `outer-loop`,y      ; Y has come round to 0
    iny
    cpy #4
    bne @pull
    pla
    sta ip+1
    pla
    sta ip
    pla
    sta handler
    rts                     ; to where that task called `(switch)`
end-asm
