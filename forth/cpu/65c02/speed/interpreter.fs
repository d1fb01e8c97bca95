\ Parsing, numbers and the text interpreter.

private

\ An input that is shorter than a page is scanned with Y alone. This sets that up, or clears Z.
asm index-input
    lda `source-text`+2
    sta ptr
    lda `source-text`+3
    sta ptr+1
    ldy `>in`
    lda `>in`+1
    ora `source-text`+1
    rts
end-asm

asm parse-name
    jsr `index-input`
    beq @blank
    lda #32
    jsr `skip-a`
    jmp `parse-on`
@skip:
    iny
@blank:
    cpy `source-text`
    bcs @start
    lda (ptr),y
    cmp #33
    bcc @skip
@start:
    sty tmp
    dey
@letter:
    iny
    cpy `source-text`
    bcs @end
    lda (ptr),y
    cmp #33
    bcs @letter
@end:
    ; The carry is clear if a delimiter follows.
    tya
    bcs @last
    inc
@last:
    sta `>in`
    dex
    dex
    dex
    dex
    tya
    sec
    sbc tmp
    sta 0,x
    stz 1,x
    clc
    lda tmp
    adc ptr
    sta 2,x
    lda ptr+1
    adc #0
    sta 3,x
    rts
end-asm

asm ask-host
    ldy #0
@cell:
    lda 2,x
    sta `host-cells`,y
    inx
    iny
    cpy #4
    bne @cell
    lda $FC,x
    sta `host-request`
@answer:
    dex
    lda `host-cells`-1,y
    sta 2,x
    dey
    bne @answer
    lda `host-request`
    jeq `set-true`
    jmp `set-false`
end-asm

\ The sum grows in `tmp`, highest byte first, while the double is shifted for each bit of `base`.
asm >number
@next:
    lda 0,x
    ora 1,x
    beq @done
    lda (2,x)
    sec
    sbc #'0'
    cmp #10
    bcc @digit
    lda (2,x)
    ora #$20
    sbc #'a'
    cmp #26
    bcs @done
    adc #10
@digit:
    cmp base
    bcc @take
@done:
    rts
@take:
    sta tmp+3
    stz tmp+2
    stz tmp+1
    stz tmp
    lda base
@bit:
    lsr
    tay
    bcc @shift
    clc
    lda tmp+3
    adc 6,x
    sta tmp+3
    lda tmp+2
    adc 7,x
    sta tmp+2
    lda tmp+1
    adc 4,x
    sta tmp+1
    lda tmp
    adc 5,x
    sta tmp
@shift:
    asl 6,x
    rol 7,x
    rol 4,x
    rol 5,x
    tya
    bne @bit
    lda tmp+3
    sta 6,x
    lda tmp+2
    sta 7,x
    lda tmp+1
    sta 4,x
    lda tmp
    sta 5,x
    inc 2,x
    bne @same
    inc 3,x
@same:
    jsr `1-`
    bra @next
end-asm

\ Most numbers are digits alone.
override : number? ( addr u -- 0 | n 1 | d 2 )
  2dup 0 dup 2swap >number nip if  2drop number?  else  drop nip nip 1  then ;

\ The call of `execute` is the return address that a word may drop.
asm interpret-name
    lda 0,x
    sta ptr
    lda 1,x
    sta ptr+1
    ldy #1
    lda (ptr),y
    ldy state
    beq @interpreting
    and #`immediate-flag`
    jeq `name,`
@interpreting:
    and #`compile-only-flag`
    bne @refuse
    jsr `name>int`
    jsr execute
    rts
@refuse:
    lda #-14
    jmp `throw-a`
end-asm

asm interpret
@next:
    jsr `parse-name`
    lda 0,x
    ora 1,x
    jeq `2drop`
    dex
    dex
    dex
    dex
    lda 4,x
    sta 0,x
    sta culprit
    lda 5,x
    sta 1,x
    sta culprit+1
    lda 6,x
    sta 2,x
    sta culprit+2
    lda 7,x
    sta 3,x
    sta culprit+3
    jsr `find-name`
    inx
    inx
    lda $FF,x
    beq @other
    sta 3,x
    lda $FE,x
    sta 2,x
    inx
    inx
    jsr `interpret-name`
    bra @check
@other:
    jsr `interpret-other`
@check:
    jsr `?stack`
    bra @next
end-asm
