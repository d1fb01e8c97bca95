\ Faster forms of the words that touch every character of the input.

private

asm emit
    jmp `console-emit`
end-asm

asm type
@next:
    lda 0,x
    ora 1,x
    jeq `2drop`
    lda (2,x)
    jsr `push-a`
    jsr emit
    inc 2,x
    bne @same
    inc 3,x
@same:
    jsr `1-`
    bra @next
end-asm

\ Clears N if `held-key` has a key.
asm poll-key
    bit `held-key`+1
    bpl @done
    jsr `console-poll`
    inx
    inx
    ldy $FF,x
    bmi @done
    lda $FE,x
    sta `held-key`
    cmp #10
    bne @keep
    cmp `stale-key`
    bne @keep
    dey
@keep:
    stz `stale-key`
    sty `held-key`+1
    tya
@done:
    rts
end-asm

asm key?
    jsr `poll-key`
    jpl `(-1)`
    jmp `(0)`
end-asm

\ Unless a key is held or may be stale, the driver's answer will do as it is.
asm key
@wait:
    lda `held-key`+1
    inc
    ora `stale-key`
    bne @careful
    jsr `console-poll`
    lda 1,x
    bpl @done
    inx
    inx
    bra @wait
@done:
    rts
@careful:
    jsr `poll-key`
    bmi @wait
    dec `held-key`+1
    lda `held-key`
    jmp `push-a`
end-asm

\ The count is added to the address meanwhile.
asm take-keys
    clc
    lda 4,x
    adc 0,x
    sta 4,x
    lda 5,x
    adc 1,x
    sta 5,x
@next:
    jsr key
    lda 0,x
    cmp #127
    beq @done
    cmp #32
    bcs @text
    cmp #9
    bne @done
@text:
    lda 2,x
    cmp 4,x
    lda 3,x
    sbc 5,x
    bcs @full
    lda 0,x
    sta (6,x)
@full:
    jsr emit
    inc 0,x
    bne @counted
    inc 1,x
@counted:
    inc 4,x
    bne @next
    inc 5,x
    bra @next
@done:
    sec
    lda 6,x
    sbc 2,x
    sta 6,x
    lda 7,x
    sbc 3,x
    sta 7,x
    rts
end-asm

asm scan
    lda 0,x
    sta tmp
    inx
    inx
@next:
    lda 0,x
    ora 1,x
    beq @done
    lda (2,x)
    cmp tmp
    beq @done
    jsr `1-`
    inc 2,x
    bne @next
    inc 3,x
    bra @next
@done:
    rts
end-asm

\ Point `ptr` at the unparsed input.
asm point-at-input
    clc
    lda `source-text`+2
    adc `>in`
    sta ptr
    lda `source-text`+3
    adc `>in`+1
    sta ptr+1
    rts
end-asm

\ Move `ptr` and `>in` on to the first delimiter (A = 0) or the first other character (A = 1).
\ The delimiter is in `tmp`. Sets C at the end of the input.
asm scan-input
    sta tmp+1
@test:
    lda `>in`
    cmp `source-text`
    lda `>in`+1
    sbc `source-text`+1
    bcs @done
    lda (ptr)
    cmp #32
    bcs @compare
    ldy tmp
    cpy #32
    bne @compare
    tya
@compare:
    eor tmp
    cmp #1
    lda tmp+1
    adc #0
    lsr
    bcc @done
    jsr `step-input`
    bra @test
@done:
    rts
end-asm

asm step-input
    inc ptr
    bne @same
    inc ptr+1
@same:
    inc `>in`
    bne @done
    inc `>in`+1
@done:
    rts
end-asm

asm skip-delimiters
    lda 0,x
    inx
    inx
`skip-a`:
    sta tmp
    jsr `point-at-input`
    lda #1
    jmp `scan-input`
end-asm

\ `speed.fs` has a longer and quicker form.
[module] optimizer 0= [if]

asm parse-name
    lda #32
    jsr `skip-a`
    jmp `parse-on`
end-asm

[then]

asm parse
    lda 0,x
    sta tmp
    inx
    inx
    jsr `point-at-input`
`parse-on`:
    lda ptr
    ldy ptr+1
    jsr `push-ay`
    lda #0
    jsr `scan-input`
    php
    dex
    dex
    sec
    lda ptr
    sbc 2,x
    sta 0,x
    lda ptr+1
    sbc 3,x
    sta 1,x
    plp
    jcc `step-input`
    rts
end-asm
