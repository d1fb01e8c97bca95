\ Finding a name, through the index of `cpu/subroutine/headers.fs` or else along its word list.

private

\ Where an entry of a chain has its link to the next. Its header starts `/index` bytes on.
link-field /index - constant chain-link
\ The bit in which the two cases of a letter differ.
$20 constant case-bit

/index [if]

\ Give the head of a name's chain. Also leaves the name's address in `ptr` and its length in `tmp`.
\ The hash is wid + 2 * first character + last character + length, so one name in two word lists is
\ never in one bucket. Letter case has no effect.
asm name>bucket ( addr u wid -- addr )
    lda 2,x
    sta ptr
    lda (ptr)
    asl                 ; this moves the bit of letter case beyond the mask below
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
    ora #`case-bit`
    clc
    adc tmp
    clc
    adc 1,s
    ply
    and #`#buckets`-1
    asl
    adc #buckets        ; the shift has cleared the carry
    inx
    inx
    jmp `replace-two`
end-asm

[else]

\ A word list is its own bucket: give an entry whose link would be its head. Also leaves the name's
\ address in `ptr` and its length in `tmp`.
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
    lda `chain-link`,y  ; Y is the entry
    tay
    beq @done
    lda `/index`,y      ; the length of its name
    and #$FF
    cmp tmp
    bne @next
    phy
    tya
    adc #`/index`+`name-field`-1 ; the comparison has set the carry
    sta ptr2
    ldy tmp             ; compare from the last character to the first
    sep #$20
@letter:
    dey
    bmi @compared
    lda (ptr),y
    eor (ptr2),y
    beq @letter
    cmp #`case-bit`     ; any other difference is a mismatch
    bne @compared
    lda `case-sensitive`
    ora `case-sensitive`+1
    bne @compared
    lda (ptr),y
    ora #`case-bit`     ; and only letters have a case
    cmp #'a'
    bcc @compared
    cmp #'z'+1
    bcc @letter
@compared:
    rep #$20
    tya
    ply
    inc                 ; Y has reached -1 only if all matched
    bne @next
    lda #`/index`       ; from the entry to its header
    jmp `add-a`
@done:
    rts                 ; Y is 0
end-asm
