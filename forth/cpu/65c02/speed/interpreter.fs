\ Parsing, numbers and the text interpreter.

require throw-codes.fs

private

\ An input that is shorter than a page is scanned with Y alone. Point `ptr` at the input, put `>in`
\ in Y, and set Z if both it and the length are below 256. Changes A.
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

asm parse-name ( "name" -- addr u )
    jsr `index-input`
    beq @blank
    lda #' '                ; a long input goes the general way
    jsr `push-a`
    jsr `skip-delimiters`
    jmp `parse-on`
@skip:
    iny
@blank:
    cpy `source-text`
    bcs @start
    lda (ptr),y
    cmp #' '+1              ; control characters delimit too
    bcc @skip
@start:
    sty tmp                 ; the offset of the name
    dey
@letter:
    iny
    cpy `source-text`
    bcs @end
    lda (ptr),y
    cmp #' '+1
    bcs @letter
@end:
    tya
    bcs @last               ; the input ran out
    inc                     ; past the delimiter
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

asm ask-host ( x1 x2 request -- x3 x4 flag )
    ldy #0
@cell:
    lda 2,x                 ; X moves up with Y, and down again for the answer
    sta `host-cells`,y
    inx
    iny
    cpy #4
    bne @cell
    lda $FC,x               ; the request, now four bytes below X
    sta `host-request`      ; the host answers at this store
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

\ For each digit, the sum starts as the digit and grows in `tmp`, highest byte first. The double is
\ shifted left for each bit of `base`, and added where the bit is set.
asm >number ( ud1 addr1 u1 -- ud2 addr2 u2 )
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
    ora #`case-bit`
    sbc #'a'                ; C is set
    cmp #26
    bcs @done
    adc #10                 ; C is clear
@digit:
    cmp base
    ldy base+1
    sty ptr
    bcc @take
    bne @take
@done:
    rts
@take:
    sta tmp+3
    stz tmp+2
    stz tmp+1
    stz tmp
    lda base
@bit:
    lsr ptr
    ror
    tay                     ; with `ptr`, the bits of `base` that are left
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
    ldy ptr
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
  2dup 0 dup 2swap >number nip          \ addr u ud characters-left
  if  2drop number?  else  drop nip nip 1  then ;

\ The call of `execute` is the return address that a word may drop.
asm interpret-name ( i*x nt -- j*x )
    lda 0,x
    sta ptr
    lda 1,x
    sta ptr+1
    ldy #`flags-field`
    lda (ptr),y
    ldy state
    beq @interpreting
    and #`immediate-flag`
    jeq `name,`             ; an immediate word goes on with only that flag in A
@interpreting:
    and #`compile-only-flag`
    bne @refuse
    jsr `name>int`
    jsr execute             ; not `jmp`
    rts
@refuse:
    lda #<`compile-only-error`
    jmp `throw-a`
end-asm

asm interpret ( i*x -- j*x )
@next:
    jsr `parse-name`
    lda 0,x
    ora 1,x
    jeq `2drop`
    dex                     ; `2dup`, with a second copy in `culprit`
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
    lda $FF,x               ; the nt just dropped, whose high byte is 0 only for none
    beq @other
    sta 3,x                 ; it replaces the name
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
