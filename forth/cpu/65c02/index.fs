\ Finding a name through the index of `cpu/subroutine/headers.fs`.

private

\ Give the offset of a name's bucket in A and Y, its address in `ptr` and its length in `tmp`.
\ Letter case has no effect. One name in two word lists is never in one bucket.
asm hash-name
    jsr `point-at-both`
    lda (ptr)
    asl
    clc
    adc 0,x
    clc
    adc ptr2
    sta tmp
    ldy ptr2
    dey
    lda (ptr),y
    ora #$20
    clc
    adc tmp
    iny
    sty tmp
    and #`#buckets`-1
    asl
    tay
    inx
    inx
    inx
    inx
    rts
end-asm

asm name>bucket ( addr u wid -- addr )
    jsr `hash-name`
    ldy #<buckets
    sty 0,x
    ldy #>buckets
    sty 1,x
    jmp `add-a`
end-asm

\ Look up a name in one word list.
asm find-in ( addr u wid -- nt | 0 )
    jsr `hash-name`
    lda ptr2+1
    bne @absent
    lda buckets,y
    sta ptr2
    lda buckets+1,y
@entry:
    sta ptr2+1
    beq @absent
    ldy #2
    lda (ptr2),y
    cmp tmp
    beq @compare
@next:
    ldy #1
    lda (ptr2),y
    tay
    lda (ptr2)
    sta ptr2
    tya
    bra @entry
@absent:
    jmp `set-false`
@compare:
    ; The carry is set, so this adds 10.
    lda ptr2
    adc #9
    sta tmp+2
    lda ptr2+1
    adc #0
    sta tmp+3
    ldy tmp
@letter:
    dey
    lda (ptr),y
    eor (tmp+2),y
    bne @differs
@same:
    tya
    bne @letter
    lda ptr2
    sta 0,x
    lda ptr2+1
    sta 1,x
    lda #2
    jmp `add-a`
@differs:
    cmp #$20
    bne @next
    lda `case-sensitive`
    ora `case-sensitive`+1
    bne @next
    lda (ptr),y
    ora #$20
    cmp #'a'
    bcc @next
    cmp #'z'+1
    bcc @same
    bra @next
end-asm
