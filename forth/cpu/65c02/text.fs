\ Faster forms of the words that touch every character of the input.
\
\ `held-key` has no key while its high byte is $FF. Of `stale-key` only the low byte is used here,
\ and 0 means that no key is stale.

require ascii.fs

private

asm emit ( char -- )
    jmp `console-emit`
end-asm

asm type ( addr u -- )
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

\ Unless `held-key` has a key, ask the driver for one, and drop it if it is the stale LF. Clears N
\ if `held-key` then has a key. Changes A, Y and whatever the driver does.
asm poll-key
    bit `held-key`+1
    bpl @done
    jsr `console-poll`
    inx
    inx
    ldy $FF,x               ; the high byte of the answer just dropped
    bmi @done               ; no key
    lda $FE,x
    sta `held-key`
    cmp #`'lf'`
    bne @keep
    cmp `stale-key`
    bne @keep
    dey                     ; $FF, for no key
@keep:
    stz `stale-key`
    sty `held-key`+1
    tya
@done:
    rts
end-asm

asm key? ( -- flag )
    jsr `poll-key`
    jpl `(-1)`
    jmp `(0)`
end-asm

\ Unless a key is held or may be stale, the driver's answer will do as it is.
asm key ( -- char )
@wait:
    lda `held-key`+1
    inc                     ; 0 if no key is held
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
    dec `held-key`+1        ; from 0 to $FF: it is taken
    lda `held-key`
    jmp `push-a`
end-asm

\ Meanwhile addr has n added to it, and so points at the place for the next key. With a key on top:
\
\   0,x  the key     2,x  n     4,x  size     6,x  addr + n
asm take-keys ( addr size n1 -- addr size n2 char )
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
    cmp #`'del'`
    beq @done
    cmp #' '
    bcs @text
    cmp #`'tab'`            ; counts as text
    bne @done
@text:
    lda 2,x
    cmp 4,x
    lda 3,x
    sbc 5,x
    bcs @full               ; n has reached size: count and echo, but do not store
    lda 0,x
    sta (6,x)
@full:
    jsr emit                ; drops the key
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

asm scan ( addr1 u1 char -- addr2 u2 )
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

\ Drop a delimiter into `tmp`, and point `ptr` at the unparsed input. Changes A.
asm point-at-input
    lda 0,x
    sta tmp
    lda 1,x
    sta tmp+1
    inx
    inx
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
\ The delimiter is the cell in `tmp`. Sets C at the end of the input. Changes A, Y and `tmp+2`.
asm scan-input
    sta tmp+2
@test:
    lda `>in`
    cmp `source-text`
    lda `>in`+1
    sbc `source-text`+1
    bcs @done
    lda (ptr)
    cmp #' '
    bcs @compare
    ldy tmp
    cpy #' '
    bne @compare
    tya                     ; a control character counts as a space
@compare:
    eor tmp
    ora tmp+1
    cmp #1                  ; C is set unless it is the delimiter
    lda tmp+2
    adc #0
    lsr                     ; C is clear if that is what was asked for
    bcc @done
    jsr `step-input`
    bra @test
@done:
    rts
end-asm

\ Move `ptr` and `>in` on by one character. Changes only N and Z besides.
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

\ Leaves `tmp` and `ptr` ready for `parse-on`.
asm skip-delimiters ( char -- )
    jsr `point-at-input`
    lda #1
    jmp `scan-input`
end-asm

\ `speed.fs` has a longer and quicker form.
[module] optimizer 0= [if]

asm parse-name ( "name" -- addr u )
    lda #' '
    jsr `push-a`
    jsr `skip-delimiters`
    jmp `parse-on`
end-asm

[then]

\ `parse-on` takes the delimiter in `tmp`, and `ptr` at the unparsed input.
asm parse ( char "text" -- addr u )
    jsr `point-at-input`
`parse-on`:
    lda ptr
    ldy ptr+1
    jsr `push-ay`
    lda #0
    jsr `scan-input`
    php                     ; C: whether the input ran out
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
    jcc `step-input`        ; past the delimiter
    rts
end-asm
