\ Parsing. A delimiter beyond a byte matches nothing.

threaded-assembly
private

\ Drop the delimiters that a string starts with. The Forth is for `word` at build time.
: past-delimiters ( addr1 u1 delimiter -- addr2 u2 )
  >r begin  dup while  over c@ r@ delimits? while  1 /string  repeat then  r> drop ;

\ `to-delimiter` drops what comes before the first delimiter instead.
asm past-delimiters ( addr1 u1 delimiter -- addr2 u2 )
    lda #$80
    bne @start          ; always
`to-delimiter`:
    lda #0
@start:
    sta `saved-x`       ; bit 7 is set to go on at a delimiter, and clear to stop at one
    jsr `pop-three`     ; the address is in `w`, the length in `ptr`, the delimiter in `tmp`
@char:
    lda ptr
    ora ptr+1
    beq @done
    lda (w),y
    cmp #' '+1
    bcs @exact
    lda tmp             ; a space or a control character
    eor #`any-blank`
    beq @high
    lda (w),y
@exact:
    eor tmp
@high:
    ora tmp+1
    cmp #1              ; clears the carry for a delimiter
    ror
    eor `saved-x`
    bpl @done
    inc w
    bne @count
    inc w+1
@count:
    lda ptr
    bne @low
    dec ptr+1
@low:
    dec ptr
    jmp @char
@done:
    dex
    lda w
    sta lows,x
    lda w+1
    sta highs,x
    lda ptr
    sta w
    lda ptr+1
    ldy `saved-y`
    jmp `push-w`
end-asm

asm unparsed ( -- addr u )
    sec
    lda `source-text`
    sbc `>in`
    sta w
    lda `source-text`+1
    sbc `>in`+1
    bcs @within
    lda #0              ; `>in` is beyond the end
    sta w
@within:
    sta w+1
    ; The address is the input's end less the length that is left.
    clc
    lda `source-text`+2
    adc `source-text`
    sta ptr
    lda `source-text`+3
    adc `source-text`+1
    sta ptr+1
    dex
    jmi `stack-fault`
    sec
    lda ptr
    sbc w
    sta lows,x
    lda ptr+1
    sbc w+1
    sta highs,x
    lda w+1
    jmp `push-w`
end-asm

override : skip-delimiters ( char -- )
  >r unparsed tuck r> past-delimiters nip - >in +! ;

\ Move `>in` past u1 characters, and past the delimiter if any input, u2, is left after them.
: move-past ( u1 u2 -- )  0= 1+ + >in +! ;

override : parse ( char "text" -- addr u )
  >r unparsed 2dup r> to-delimiter nip  tuck -  tuck swap move-past ;
