\ Parsing. A negative delimiter stands for a space and the control characters.

private

\ Drop the delimiters that a string starts with; `to-delimiter` drops what comes before the first.
asm past-delimiters ( addr1 u1 delimiter -- addr2 u2 )
    lda #$80
    bne @start
`to-delimiter`:
    lda #0
@start:
    sta `saved-x`
    jsr `pop-three`
@char:
    lda ptr
    ora ptr+1
    beq @done
    lda (w),y
    bit tmp+1
    bpl @exact
    cmp #' '+1
    jmp @judge
@exact:
    eor tmp
    cmp #1
@judge:                     ; the carry is clear for a delimiter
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

: >delimiter ( char -- delimiter )  dup bl = or ;

override : skip-delimiters ( char -- )
  >r unparsed tuck r> >delimiter past-delimiters nip - >in +! ;

override : parse ( char "text" -- addr u )
  >r unparsed 2dup r> >delimiter to-delimiter nip  tuck -  tuck swap 0= 1+ + >in +! ;
