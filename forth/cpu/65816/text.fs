\ Faster forms of the words that touch every character of the input.

private

\ Move `>in` on to the first delimiter (A = 0) or the first other character (A = 1).
\ The delimiter is in Y. Sets C at the end of the input.
asm scan-input
    sta tmp
    sty tmp+2
@test:
    lda `>in`
    cmp `source-text`
    bcs @done
    adc `source-text`+2
    sta ptr
    lda (ptr)
    and #$FF
    cmp #32
    bcs @compare
    cpy #32
    bne @compare
    tya
@compare:
    eor tmp+2
    cmp #1
    lda tmp
    adc #0
    lsr
    bcc @done
    inc `>in`
    bra @test
@done:
    rts
end-asm

asm skip-delimiters
    lda #1
    jsr `scan-input`
    jmp drop
end-asm

asm parse-name
    lda #32
    jsr `push-a`
    lda #1
    jsr `scan-input`
    jmp parse
end-asm

asm parse
    lda `>in`
    pha
    lda #0
    jsr `scan-input`
    lda `>in`
    bcs @end
    inc `>in`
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

\ Gives the key in A, or sets N.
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
    stz `stale-key`
    dec `stale-key`
    sta `held-key`
    cmp #0
@done:
    rts
end-asm

asm key?
    jsr `poll-key`
    jpl `(-1)`
    jmp `(0)`
end-asm

asm key
@wait:
    jsr `poll-key`
    bmi @wait
    stz `held-key`
    dec `held-key`
    jmp `push-a`
end-asm

asm emit
    jmp `console-emit`
end-asm

fast type
