\ Trimming, comparing and searching strings.

private

\ `ptr` is addr plus the whole pages of the length, and Y is the length's low byte.
asm -trailing ( addr u1 -- addr u2 )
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
    beq @done               ; nothing is left
    dec ptr+1
@within:
    dey
    lda (ptr),y
    cmp #' '
    bne @done
    sty 0,x
    cpy #$FF                ; the low byte has borrowed
    bne @next
    dec 1,x
    bra @next
@done:
    rts
end-asm

\ Compare as many bytes at `ptr` and `ptr2` as the cell in `tmp` says. Sets Z if all are equal, or
\ else clears C if the first string has the lower byte. Changes A, Y, `tmp+1` and both pointers.
asm compare-bytes
    ldy #0
@next:
    cpy tmp                 ; Y comes by here once more than there are whole pages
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

\ With ( addr1 u1 addr2 u2 ) on the stack, put addr1 in `ptr`, addr2 in `ptr2` and u2 in `tmp`.
\ Go on to `compare-lengths`, which sets Z if u1 = u2 and clears C if u1 is less. Changes A and Y.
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

asm compare ( addr1 u1 addr2 u2 -- n )
    jsr `point-at-strings`
    bcs @common
    lda 4,x                 ; u1 is the shorter
    sta tmp
    lda 5,x
    sta tmp+1
@common:
    jsr `compare-bytes`
    bne @known
    jsr `compare-lengths`   ; the same as far as both go
@known:
    php
    jsr `3drop`
    plp
    jeq `set-false`
    jcc `set-true`
    jsr `set-false`
    inc 0,x                 ; 1
    rts
end-asm

\ The whole first string waits on the return stack.
asm search ( addr1 u1 addr2 u2 -- addr3 u3 flag )
    ldy #4
@save:
    lda 7,x
    pha
    dex
    dey
    bne @save
    jsr `2drop`             ; puts X back
@place:
    jsr `point-at-strings`
    bcc @absent             ; what is left is too short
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
    pla                     ; the saved string is not needed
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
    dex                     ; X is four bytes up; keep a cell for the flag
    dex
    jmp `set-false`
end-asm
