\ Trimming, comparing and searching strings.

private

asm -trailing
    clc
    lda 2,x
    sta ptr
    lda 3,x
    adc 1,x
    sta ptr+1
    ldy 0,x
@next:
    tya
    bne @within
    lda 1,x
    beq @done
    dec ptr+1
@within:
    dey
    lda (ptr),y
    cmp #32
    bne @done
    sty 0,x
    cpy #$FF
    bne @next
    dec 1,x
    bra @next
@done:
    rts
end-asm

\ Compare as many bytes at `ptr` and `ptr2` as `tmp` says; Z and C tell the result.
asm compare-bytes
    ldy #0
@next:
    cpy tmp
    bne @byte
    lda tmp+1
    beq @done
    dec tmp+1
@byte:
    lda (ptr),y
    cmp (ptr2),y
    bne @done
    iny
    bne @next
    inc ptr+1
    inc ptr2+1
    bra @next
@done:
    rts
end-asm

\ Point at two strings, with the second's length in `tmp`. Clears C if the first is shorter.
asm point-at-strings
    lda 6,x
    sta ptr
    lda 7,x
    sta ptr+1
    lda 2,x
    sta ptr2
    lda 3,x
    sta ptr2+1
    lda 0,x
    sta tmp
    ldy 1,x
    sty tmp+1
`compare-lengths`:
    lda 5,x
    cmp 1,x
    bne @done
    lda 4,x
    cmp 0,x
@done:
    rts
end-asm

asm compare
    jsr `point-at-strings`
    bcs @common
    lda 4,x
    sta tmp
    lda 5,x
    sta tmp+1
@common:
    jsr `compare-bytes`
    bne @known
    jsr `compare-lengths`
@known:
    php
    jsr `3drop`
    plp
    jeq `set-false`
    jcc `set-true`
    jsr `set-false`
    inc 0,x
    rts
end-asm

\ The whole first string waits on the return stack.
asm search
    ldy #4
@save:
    lda 7,x
    pha
    dex
    dey
    bne @save
    jsr `2drop`
@place:
    jsr `point-at-strings`
    bcc @absent
    jsr `compare-bytes`
    beq @found
    inc 6,x
    bne @shorten
    inc 7,x
@shorten:
    lda 4,x
    bne @low
    dec 5,x
@low:
    dec 4,x
    bra @place
@found:
    pla
    pla
    pla
    pla
    inx
    inx
    jmp `set-true`
@absent:
    ldy #4
@restore:
    pla
    sta 4,x
    inx
    dey
    bne @restore
    dex
    dex
    jmp `set-false`
end-asm
