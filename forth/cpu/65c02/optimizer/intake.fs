\ Machine code for the shared words that fill the queue, as every compiled word goes through them.
\ Their Forth is in `modules/optimizer/`. Any of them may run the generator, if the queue is full.

private

asm here ( -- addr )
    lda unflushed
    beq @ready
    jsr `flush-code`
@ready:
    lda dp
    ldy dp+1
    jmp `push-ay`
end-asm

\ Append the token in A, with room for a cell after it, and leave the queue's new length in Y.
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
    sty unflushed           ; any value but 0
    rts
end-asm

\ Append the token in A, and a cell that it drops from the stack.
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

asm plain, ( token -- )
    lda 0,x
    inx
    inx
    jsr `queue-a`
    stz literals
    rts
end-asm

asm step, ( x token -- )
    lda 0,x
    inx
    inx
    jsr `queue-cell`
    stz literals
    rts
end-asm

asm literal, ( x -- )
    lda #`literal-token`
    jsr `queue-cell`
    inc literals
    rts
end-asm

asm token, ( token -- )
    lda 0,x
    cmp #`>r-token`
    bcs @watched            ; it may touch a return address
    cmp #`+!-token`
    bcc @plain              ; a literal is of no help to it
    ldy literals
    beq @plain
    ; With one literal, only the tokens up to `+` can be improved.
    cmp #`+-token`
    jcc simplify
    dey
    jne simplify            ; two literals fold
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

\ `a + b +` becomes one addition. Seen from its end, Y, the queue then holds
\
\   -7 literal   -6 a   -4 +   -3 literal   -2 b
asm add-literal, ( -- )
    ldy queued
    tya
    sec
    sbc #3                  ; where it ended before this literal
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
    sta queued              ; b goes, and is added to a
    clc
    lda queue-6,y
    adc queue-2,y
    sta queue-6,y
    lda queue-5,y
    adc queue-1,y
    sta queue-5,y
    bra @done
end-asm

\ A recipe is shorter than 256 bytes, so only the low byte of u counts.
asm replay ( addr u -- )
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
    pha                     ; the token
    jsr @byte
    pha                     ; the operand's low byte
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
    ; Take the recipe's next byte into A.
    dec 0,x
    lda (2,x)
    inc 2,x
    bne @same
    inc 3,x
@same:
    rts
end-asm

\ The code at xt is one of these:
\
\   +0 lda #low   +2 ldy #high   +4 jmp push                                  a constant
\   +0 lda #low   +2 ldy #high   +4 jsr push-body   +7 rts, or jmp action     made by `create`
asm data, ( xt -- )
    jsr `pop-pointer`
    dex                     ; keep the cell, for the value
    dex
    lda (ptr),y
    sta 0,x
    ldy #3
    lda (ptr),y
    sta 1,x
    iny
    lda (ptr),y
    cmp #`jsr-op`
    jne `literal,`          ; a constant
    ldy #7
    lda (ptr),y
    cmp #`jmp-op`
    jne `literal,`          ; no action
    iny
    lda (ptr),y             ; the action waits on the return stack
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

\ `tmp` holds the header's flags, and `tmp+1` is 0 only if `nc-limit` is.
asm name, ( nt -- )
    jsr `pop-pointer`
    dex                     ; keep nt on the stack
    dex
    lda (ptr),y             ; the flags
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
    ldy #`end-field`
    lda (ptr),y
    sta ptr2
    iny
    lda (ptr),y
    sta ptr2+1
    ldy #1                  ; the recipe's length follows the code's last byte
    lda tmp
    and #`always-native-flag`
    ora `nc-limit`+1
    bne @expand             ; whatever its length
    lda tmp+1               ; `nc-limit`, now known to be a byte
    beq @call
    cmp (ptr2),y
    bcc @call
@expand:
    lda ptr2
    sta 0,x
    lda ptr2+1
    sta 1,x
    lda #2                  ; the recipe follows its length
    jsr `add-a`
    lda (ptr2),y
    jsr `push-a`
    jmp replay
end-asm
