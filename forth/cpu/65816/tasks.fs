\ Changing tasks. The stacks of a task that waits are kept like this:
\
\   +0  X
\   +2  S
\   +4  the data stack's bytes, from X to `dsp0`
\       the return stack's, from S to `return-top`: `ip`, `handler`, then the task's own

private

\ What a change adds to the stacks, with the calls that lead to it.
32 constant switch-bytes
return-top return-bottom - dsp0 + switch-bytes + constant whole-stacks

\ Count the bytes on the return stack.
asm return-depth ( -- u )
    tsc
    eor #-1
    sec
    adc #`return-top`
    jmp `push-a`
end-asm

\ Keep the stacks at addr1, and go on with those at addr2. Either may be 0: then the stacks are
\ dropped, or `run-task` starts. The data stack's copy runs to `dsp0` itself, so is never empty.
asm (switch) ( addr1 addr2 -- )
    sty ptr2
    lda 0,x
    beq @load
    sta ptr
    lda handler
    pha
    pei (ip)
    inx                 ; drops both addresses, and leaves the new top cell in memory
    inx
    txa
    sta (ptr)
    ldy #2
    tsc
    sta (ptr),y
    lda ptr
    clc
    adc #4
    tay                 ; each move leaves Y where the next one goes on
    jsr @data_extent
    tax
    lda tmp
    mvn #0,#0
    jsr @return_extent
    mvn #0,#0

@load:
    lda ptr2
    bne @resume
    lda #`return-top`
    tcs
    ldx #dsp0
    jmp `run-task`
@resume:
    ldy #2
    lda (ptr2),y
    tcs                 ; first, so that calls and interrupts push below what is copied
    lda (ptr2)
    tax
    jsr @data_extent
    tay
    lda ptr2
    clc
    adc #4
    tax
    lda tmp
    mvn #0,#0
    stx tmp             ; where the return stack's copy begins
    jsr @return_extent
    txy
    ldx tmp
    mvn #0,#0
    lda (ptr2)
    tax
    pla
    sta ip
    pla
    sta handler
    jmp drop            ; brings the top cell into Y

; Give in A the address of the data stack at X, and its length less 1 in `tmp`. Keeps X and Y.
@data_extent:
    stx tmp
    lda #dsp0
    sec
    sbc tmp
    sta tmp
    txa
    ora #`direct-page`
    rts

; Give the address of the caller's return stack in X, and its length less 1 in A. Keeps Y.
@return_extent:
    tsx
    inx                 ; past the free byte and this call's return address
    inx
    inx
    txa
    eor #-1
    sec
    adc #`return-top`
    rts
end-asm
