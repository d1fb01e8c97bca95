\ Finding a name through the index of `cpu/native/headers.fs`.

private

\ Also leaves the name's address in `ptr` and its length in `tmp`. Letter case has no effect.
\ One name in two word lists is never in one bucket.
asm name>bucket ( addr u wid -- addr )
    lda 2,x
    sta ptr
    lda (ptr)
    asl
    jsr `add-a`
    lda 0,x
    sta tmp
    phy
    and #$FF
    tay
    beq @empty
    dey
@empty:
    lda (ptr),y
    ora #$20
    clc
    adc tmp
    clc
    adc 1,s
    ply
    and #`#buckets`-1
    asl
    adc #buckets
    inx
    inx
    jmp `replace-two`
end-asm

\ Look up a name in one word list.
asm find-in ( addr u wid -- nt | 0 )
    jsr `name>bucket`
@next:
    lda 0,y
    tay
    beq @done
    lda 2,y
    and #$FF
    cmp tmp
    bne @next
    phy
    ; The carry is set, so this adds 10.
    tya
    adc #9
    sta ptr2
    ldy tmp
    sep #$20
@letter:
    dey
    bmi @compared
    lda (ptr),y
    eor (ptr2),y
    beq @letter
    cmp #$20
    bne @compared
    lda `case-sensitive`
    ora `case-sensitive`+1
    bne @compared
    lda (ptr),y
    ora #$20
    cmp #'a'
    bcc @compared
    cmp #'z'+1
    bcc @letter
@compared:
    rep #$20
    tya
    ply
    inc
    bne @next
    iny
    iny
@done:
    rts
end-asm
