\ Changing tasks. The stacks are kept as X, S, the data stack's bytes and the return stack's.

private

\ What a change adds to the stacks, with the calls that lead to it.
24 constant switch-bytes
256 dsp0 + switch-bytes + constant whole-stacks

asm return-depth ( -- u )
    phx
    tsx
    txa
    plx
    eor #$FF
    jmp `push-a`
end-asm

\ Add A to `ptr` and subtract Y, so that Y can index both a stack and its copy.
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
    beq @load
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
    stx tmp+1
    tax
    lda tmp+1
    ldy #1
    sta (ptr),y
    phx
    ply
    lda #2
    jsr `slide-pointer`
    bra @more_to_save
@save_data:
    lda 0,y
    sta (ptr),y
    iny
@more_to_save:
    cpy #dsp0
    bcc @save_data
    tya
    ldy tmp+1
    iny
    jsr `slide-pointer`
@save_return:
    lda $0100,y
    sta (ptr),y
    iny
    bne @save_return

@load:
    lda ptr2+1
    bne @resume
    ldx #$FF
    txs
    ldx #dsp0
    jmp `run-task`
@resume:
    sta ptr+1
    lda ptr2
    sta ptr
    ldy #1
    lda (ptr),y
    sta tmp+1
    tax
    txs
    lda (ptr)
    tax
    tay
    lda #2
    jsr `slide-pointer`
    bra @more_to_load
@load_data:
    lda (ptr),y
    sta 0,y
    iny
@more_to_load:
    cpy #dsp0
    bcc @load_data
    tya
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
    sta `outer-loop`,y
    iny
    cpy #4
    bne @pull
    pla
    sta ip+1
    pla
    sta ip
    pla
    sta handler
    rts
end-asm
