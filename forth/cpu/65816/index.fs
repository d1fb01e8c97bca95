\ Finding a name, through the index of `cpu/subroutine/headers.fs` or else along its word list.

private

\ Where an entry of a chain has its link to the next. Its header starts `/index` bytes on.
2 /index - constant chain-link

/index [if]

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

[else]

\ A word list is its own bucket. Its head stands for the link of an entry.
asm name>bucket ( addr u wid -- addr )
    lda 2,x
    sta ptr
    lda 0,x
    sta tmp
    tya
    asl
    clc
    adc #wordlists-`chain-link`
    inx
    inx
    jmp `replace-two`
end-asm

[then]

\ Look up a name in one word list.
asm find-in ( addr u wid -- nt | 0 )
    jsr `name>bucket`
@next:
    lda `chain-link`,y
    tay
    beq @done
    lda `/index`,y
    and #$FF
    cmp tmp
    bne @next
    phy
    ; The carry is set, and adds one more.
    tya
    adc #`/index`+7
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
    lda #`/index`
    jmp `add-a`
@done:
    rts
end-asm
