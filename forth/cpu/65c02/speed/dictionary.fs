\ Data space and headers.

private

asm allot
    jsr here
    jsr `+`
    ldy 0,x
    inx
    inx
    cpy fence
    sbc fence+1
    bcc @refuse
    lda `dictionary-end`
    cmp $FE,x
    lda `dictionary-end`+1
    sbc $FF,x
    bcc @refuse
    sty dp
    lda $FF,x
    sta dp+1
    rts
@refuse:
    lda #-8
    jmp `throw-a`
end-asm

asm ,
    jsr here
    jsr `(2)`
    jsr allot
    jmp `!`
end-asm

asm c,
    jsr here
    jsr `(1)`
    jsr allot
    jmp `c!`
end-asm

asm name>int
    jsr `pop-pointer`
    ldy #4
    lda (ptr),y
    pha
    iny
    lda (ptr),y
    tay
    pla
    jmp `push-ay`
end-asm

asm name-in
    lda 0,x
    ldy 1,x
    inx
    inx
@header:
    sta ptr
    sty ptr+1
    tya
    jeq `set-false`
    ldy #4
    lda (ptr),y
    cmp 0,x
    bne @next
    iny
    lda (ptr),y
    cmp 1,x
    bne @next
    lda ptr
    sta 0,x
    lda ptr+1
    sta 1,x
    rts
@next:
    ldy #2
    lda (ptr),y
    pha
    iny
    lda (ptr),y
    tay
    pla
    bra @header
end-asm

asm find-name
    jsr `(0)`
    jmp `find-in`
end-asm
