\ Running the generator of each token in the queue.

private

\ `make-way` settles the picture unless `home` is from minus the first of these to below the second.
8 constant room-below
40 constant room-above

\ Settle the picture if a token might not fit: it needs room on both sides and a temporary, and
\ what lies below X must stay within the stack's margin. Leaves `spare` set.
asm make-way ( -- )
    lda `low-entry`
    beq @settle
    lda `high-entry`
    cmp #middle+16          ; eight items
    bcs @settle
    lda home
    adc #`room-below`       ; C is clear
    cmp #`room-below`+`room-above`
    bcc @room
    ; An operator takes the item that went too far, which is often its literal.
    cmp #-2                 ; just one cell too far
    bne @settle
    ldy cursor
    lda queue,y
    sbc #`--token`          ; C is set
    cmp #`>r-token`-`--token`
    bcs @settle
@room:
    jsr `find-spare`
    bne @done
@settle:
    jsr `start-afresh`
    jmp `find-spare`
@done:
    rts
end-asm

asm next-token ( -- token )
    ldy cursor
    lda queue,y
    jmp `push-a`
end-asm

asm later-token ( -- token )
    ldy cursor
    lda queue+3,y
    jmp `push-a`
end-asm

asm generate-all ( -- )
    lda `nc-limit`
    ora `nc-limit`+1
    bne @next
    ; Plain calls keep the stack in memory from word to word, where a debugger can show it.
@plain:
    ldy cursor
    lda queue,y
    beq @next               ; `end-token`
    jsr `generate-next`
    ldy cursor
    lda queue,y
    beq @next
    jsr `start-afresh`
    bra @plain
@next:
    ldy cursor
    lda queue,y
    jeq settle
    jsr `generate-next`
    bra @next
end-asm

asm generate-next ( -- )
    jsr `make-way`
    ldy cursor
    inc cursor
    lda queue,y
    cmp #`exit-token`
    bcs @run
    pha                     ; it has an operand, which its generator takes on the stack
    dex
    dex
    lda queue+1,y
    sta 0,x
    lda queue+2,y
    sta 1,x
    inc cursor
    inc cursor
    pla
@run:
    asl
    tay
    lda generators,y
    sta ptr
    lda generators+1,y
    sta ptr+1
    jmp (ptr)
end-asm
