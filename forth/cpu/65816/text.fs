\ Faster forms of the words that touch every character of the input.

private

0 constant to-delimiter
1 constant past-delimiters

\ Move `>in` on as A says: `to-delimiter` or `past-delimiters`. The delimiter is in Y, and a space
\ stands for the control characters too. Sets C if the input ran out. Changes A, `ptr` and `tmp`.
asm scan-input
    sta tmp
    sty tmp+2
@test:
    lda `>in`
    cmp `source-text`   ; the length
    bcs @done
    adc `source-text`+2 ; the address; the carry is clear
    sta ptr
    lda (ptr)
    and #$FF
    cmp #bl
    bcs @compare
    cpy #bl
    bne @compare
    tya
@compare:
    eor tmp+2
    cmp #1              ; sets the carry unless it is the delimiter
    lda tmp
    adc #0              ; odd just when the scan is to go on
    lsr
    bcc @done
    inc `>in`
    bra @test
@done:
    rts
end-asm

asm skip-delimiters ( char -- )
    lda #`past-delimiters`
    jsr `scan-input`
    jmp drop
end-asm

asm parse-name ( "name" -- addr u )
    lda #bl
    jsr `push-a`
    lda #`past-delimiters`
    jsr `scan-input`
    jmp parse
end-asm

asm parse ( char "text" -- addr u )
    lda `>in`
    pha                 ; where the text starts
    lda #`to-delimiter`
    jsr `scan-input`
    lda `>in`
    bcs @end
    inc `>in`           ; past the delimiter
@end:
    sec
    sbc 1,s
    tay
    pla
    clc
    adc `source-text`+2
    dex
    dex
    sta 0,x
    rts
end-asm

\ Give a waiting key in A and in `held-key`, or else set N. Keeps the stack.
asm poll-key
    lda `held-key`
    bpl @done
    jsr `console-poll`
    jsr `drop-flag`
    bmi @done
    cmp `stale-key`
    bne @keep
    lda #-1
@keep:
    stz `stale-key`     ; -1, without using A
    dec `stale-key`
    sta `held-key`
    cmp #0              ; N is to describe A
@done:
    rts
end-asm

asm key? ( -- flag )
    jsr `poll-key`
    jpl `(-1)`
    jmp `(0)`
end-asm

asm key ( -- char )
@wait:
    jsr `poll-key`
    bmi @wait
    stz `held-key`      ; -1, without using A
    dec `held-key`
    jmp `push-a`
end-asm

asm emit ( char -- )
    jmp `console-emit`
end-asm

fast type
