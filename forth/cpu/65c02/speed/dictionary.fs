\ Data space and headers.

require throw-codes.fs

private

\ The new `dp` must lie from `fence` to `dictionary-end`.
asm allot ( n -- )
    jsr here
    jsr `+`                 ; leaves the high byte in A
    ldy 0,x
    inx
    inx
    cpy fence
    sbc fence+1
    bcc @refuse
    lda `dictionary-end`
    cmp $FE,x               ; the sum, just dropped
    lda `dictionary-end`+1
    sbc $FF,x
    bcc @refuse
    sty dp
    lda $FF,x
    sta dp+1
    rts
@refuse:
    lda #<`dictionary-full-error`
    jmp `throw-a`
end-asm

asm , ( x -- )
    jsr here
    jsr `(2)`
    jsr allot
    jmp `!`
end-asm

asm c, ( char -- )
    jsr here
    jsr `(1)`
    jsr allot
    jmp `c!`
end-asm

asm name>int ( nt -- xt )
    jsr `pop-pointer`
    ldy #`xt-field`
    lda (ptr),y
    pha
    iny
    lda (ptr),y
    tay
    pla
    jmp `push-ay`
end-asm

asm name-in ( xt nt1 -- nt2 | 0 )
    lda 0,x
    ldy 1,x
    inx
    inx
@header:
    sta ptr
    sty ptr+1
    tya
    jeq `set-false`         ; a high byte of 0 ends the list
    ldy #`xt-field`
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
    ldy #`link-field`
    lda (ptr),y
    pha
    iny
    lda (ptr),y
    tay
    pla
    bra @header
end-asm

asm find-name ( addr u -- nt | 0 )
    jsr `(0)`               ; the Forth word list
    jmp `find-in`
end-asm
