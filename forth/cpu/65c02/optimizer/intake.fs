\ Machine code for the shared words that fill the queue, as every compiled word goes through them.

private

asm here
    lda unflushed
    beq @ready
    jsr `flush-code`
@ready:
    lda dp
    ldy dp+1
    jmp `push-ay`
end-asm

\ Append the token in A, and leave the queue's new length in Y.
asm queue-a
    ldy queued
    cpy #`queue-limit`+1
    bcc @room
    pha
    jsr drain
    pla
    ldy #0
@room:
    sta queue,y
    iny
    sty queued
    sty unflushed
    rts
end-asm

\ Append the token in A and the cell on the stack.
asm queue-cell
    jsr `queue-a`
    lda 0,x
    sta queue,y
    lda 1,x
    sta queue+1,y
    iny
    iny
    sty queued
    inx
    inx
    rts
end-asm

asm plain,
    lda 0,x
    inx
    inx
    jsr `queue-a`
    stz literals
    rts
end-asm

asm step,
    lda 0,x
    inx
    inx
    jsr `queue-cell`
    stz literals
    rts
end-asm

asm literal,
    lda #`literal-token`
    jsr `queue-cell`
    inc literals
    rts
end-asm

asm token,
    lda 0,x
    cmp #`>r-token`
    bcs @watched
    cmp #`+!-token`
    bcc @plain
    ldy literals
    beq @plain
    ; With one literal, only the tokens up to `+` can be improved.
    cmp #`+-token`
    jcc simplify
    dey
    jne simplify
    cmp #`+-token`
    bne @plain
    inx
    inx
    jmp `add-literal,`
@plain:
    jmp `plain,`
@watched:
    jsr dup
    jsr `watch-return-stack`
    bra @plain
end-asm

\ Where the queue ended after its last addition of a literal, or 255.
create sum-end  255 c,
override : drain ( -- )  drain 255 sum-end c! ;
override : start-code ( -- )  start-code 255 sum-end c! ;

\ `a + b +` becomes one addition.
asm add-literal,
    ldy queued
    tya
    sec
    sbc #3
    cmp `sum-end`
    beq @merge
    lda #`+-token`
    jsr `queue-a`
    ; A full queue has been emptied of the literal.
    cpy #1
    beq @done
    sty `sum-end`
@done:
    stz literals
    rts
@merge:
    sta queued
    clc
    lda queue-6,y
    adc queue-2,y
    sta queue-6,y
    lda queue-5,y
    adc queue-1,y
    sta queue-5,y
    bra @done
end-asm

asm replay
@next:
    lda 0,x
    jeq `2drop`
    jsr @byte
    cmp #`exit-token`
    bcc @operand
    jsr `push-a`
    jsr `token,`
    bra @next
@operand:
    pha
    jsr @byte
    pha
    jsr @byte
    tay
    pla
    jsr `push-ay`
    pla
    cmp #`literal-token`
    bne @call
    jsr `literal,`
    bra @next
@call:
    jsr `queue-call`
    bra @next
@byte:
    dec 0,x
    lda (2,x)
    inc 2,x
    bne @same
    inc 3,x
@same:
    rts
end-asm

asm data,
    jsr `pop-pointer`
    dex
    dex
    lda (ptr),y
    sta 0,x
    ldy #3
    lda (ptr),y
    sta 1,x
    iny
    lda (ptr),y
    cmp #`jsr-op`
    jne `literal,`
    ldy #7
    lda (ptr),y
    cmp #`jmp-op`
    jne `literal,`
    iny
    lda (ptr),y
    pha
    iny
    lda (ptr),y
    pha
    jsr `literal,`
    ply
    pla
    jsr `push-ay`
    jmp `compile,`
end-asm

asm name,
    jsr `pop-pointer`
    dex
    dex
    lda (ptr),y
    sta tmp
    and #`never-native-flag`
    bne @call
    lda `nc-limit`
    ora `nc-limit`+1
    sta tmp+1
    lda tmp
    bit #`recipe-flag`
    bne @recipe
    and #`data-flag`
    beq @call
    lda tmp+1
    beq @call
    jsr `name>int`
    jmp `data,`
@call:
    jmp `call-name,`
@recipe:
    ldy #6
    lda (ptr),y
    sta ptr2
    iny
    lda (ptr),y
    sta ptr2+1
    ldy #1
    lda tmp
    and #`always-native-flag`
    ora `nc-limit`+1
    bne @expand
    lda tmp+1
    beq @call
    cmp (ptr2),y
    bcc @call
@expand:
    lda ptr2
    sta 0,x
    lda ptr2+1
    sta 1,x
    lda #2
    jsr `add-a`
    lda (ptr2),y
    jsr `push-a`
    jmp replay
end-asm
