\ Finding a name through the index of `cpu/subroutine/headers.fs`.

private

\ The bit in which a small letter differs from its capital.
$20 constant case-bit

\ Take ( addr u wid ) and leave addr on the stack. Give the offset of the name's bucket in A and Y,
\ addr in `ptr`, u in `ptr2`, and the low byte of u in `tmp`.
\
\ The hash is twice the first character, plus the last, plus u, plus wid. Letter case has no effect.
\ One name in two word lists is never in one bucket.
asm hash-name
    jsr `point-at-both`
    lda (ptr)
    asl                     ; moves the bit of case to where the mask drops it
    clc
    adc 0,x
    clc
    adc ptr2
    sta tmp
    ldy ptr2
    dey
    lda (ptr),y
    ora #`case-bit`
    clc
    adc tmp
    iny
    sty tmp
    and #`#buckets`-1
    asl                     ; a bucket is a cell
    tay
    inx
    inx
    inx
    inx
    rts
end-asm

\ Give the address of the cell that starts a name's chain.
asm name>bucket ( addr u wid -- addr )
    jsr `hash-name`
    ldy #<buckets
    sty 0,x
    ldy #>buckets
    sty 1,x
    jmp `add-a`             ; A still has the offset
end-asm

\ Look up a name in one word list. `ptr2` walks the chain, whose entries are two bytes below their
\ headers; `tmp+2` points at the name that is being compared.
asm find-in ( addr u wid -- nt | 0 )
    jsr `hash-name`
    lda ptr2+1
    bne @absent             ; no name is longer than 255
    lda buckets,y
    sta ptr2
    lda buckets+1,y
@entry:
    sta ptr2+1
    beq @absent             ; a high byte of 0 ends the chain
    ldy #`/index`           ; the length, at the start of the header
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
    lda ptr2
    adc #`/index`+`name-field`-1  ; the equal lengths have set C
    sta tmp+2
    lda ptr2+1
    adc #0
    sta tmp+3
    ldy tmp                 ; from the last character to the first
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
    lda #`/index`
    jmp `add-a`
@differs:
    ; The characters still match if they are one letter in its two cases.
    cmp #`case-bit`
    bne @next
    lda `case-sensitive`
    ora `case-sensitive`+1
    bne @next
    lda (ptr),y
    ora #`case-bit`
    cmp #'a'
    bcc @next
    cmp #'z'+1
    bcc @same
    bra @next
end-asm
