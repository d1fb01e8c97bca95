\ Fetching, storing and copying.

require throw-codes.fs

threaded-assembly
private

\ Check for a top cell and copy it to `w`, with its high byte in A too. Y goes to `saved-y`, and is 0.
asm point
    txa
    jmi `stack-fault`
    sty `saved-y`
    ldy #0
    lda lows,x
    sta w
    lda highs,x
    sta w+1
    rts
end-asm

\ `c@` and `@`, the two commonest users of `point`, have it in line.
asm c@ ( addr -- char )
    txa
    jmi `stack-fault`
    sty `saved-y`
    ldy #0
    lda lows,x
    sta w
    lda highs,x
    sta w+1
    lda (w),y
    sta lows,x
    tya                 ; 0, for the high byte
    jmp `restore-set-high`
end-asm

\ `fetch-cell` ends a word by replacing the top cell with that at `w` plus Y. `restore-set-high` is
\ `set-high` for a word that has Y in `saved-y`, and so are the other labels that start like it.
asm @ ( addr -- x )
    txa
    jmi `stack-fault`
    sty `saved-y`
    ldy #0
    lda lows,x
    sta w
    lda highs,x
    sta w+1
`fetch-cell`:
    lda (w),y
    sta lows,x
    iny
    lda (w),y
`restore-set-high`:
    ldy `saved-y`
    jmp `set-high`
end-asm

asm 2@ ( addr -- x1 x2 )
    jsr point
    ldy #3              ; the cell at addr + 2 goes below
    lda (w),y
    sta highs,x
    dey
    lda (w),y
    sta lows,x
    ldy #0
    dex
    bpl `fetch-cell`
    jmp `stack-fault`
end-asm

asm count ( addr1 -- addr2 u )
    jsr point
    inc lows,x
    bne @length
    inc highs,x
@length:
    lda (w),y
`restore-push-a`:
    ldy `saved-y`
    jmp `push-a`
end-asm

\ As `point`, but pop the address, check for a cell below it, and give that one's low byte in A.
asm point-to-store
    jsr point
    inx
    jmi `stack-fault`
    lda lows,x
    rts
end-asm

asm c! ( char addr -- )
    jsr `point-to-store`
    jmp `store-last`
end-asm

asm +! ( n addr -- )
    jsr `point-to-store`
    clc
    adc (w),y
    sta (w),y
    iny
    lda highs,x
    adc (w),y
    jmp `store-last`
end-asm

asm 2! ( x1 x2 addr -- )
    cpx #`stack-cells`-2
    jcs `stack-fault`
    jsr `point-to-store`
    sta (w),y
    iny
    lda highs,x
    sta (w),y
    iny
    inx
    lda lows,x
    jmp `store-cell`
end-asm

\ `store-cell` ends a word by popping a cell, whose low byte is in A, to `w` plus Y. `store-last`
\ stores only A there, and pops the cell.
asm ! ( x addr -- )
    jsr `point-to-store`
`store-cell`:
    sta (w),y
    iny
    lda highs,x
`store-last`:
    sta (w),y
    inx
`restore-next`:
    ldy `saved-y`
    jmp next
end-asm

\ Pop x1 x2 x3 into `w`, `ptr` and `tmp`. Y goes to `saved-y`, and is 0. Changes A.
asm pop-three
    sty `saved-y`
    ldy #6
@cell:
    txa
    jmi `stack-fault`
    lda highs,x
    dey
    sta w,y
    lda lows,x
    inx
    dey
    sta w,y
    bne @cell           ; Z is from the `dey`
    rts
end-asm

\ Each time that Y comes round to the count's low byte, the high byte says whether a page more is due.
asm cmove ( addr1 addr2 u -- )
    jsr `pop-three`
@test:
    cpy tmp
    bne @copy
    lda tmp+1
    jeq `restore-next`
    dec tmp+1
@copy:
    lda (w),y
    sta (ptr),y
    iny
    bne @test
    inc w+1
    inc ptr+1
    jmp @test
end-asm

\ Starts with the part of a page at the top, and then goes down by whole pages.
asm cmove> ( addr1 addr2 u -- )
    jsr `pop-three`
    clc
    lda w+1
    adc tmp+1
    sta w+1
    clc
    lda ptr+1
    adc tmp+1
    sta ptr+1
    ldy tmp
@test:
    tya
    bne @copy
    lda tmp+1
    jeq `restore-next`
    dec tmp+1
    dec w+1
    dec ptr+1
@copy:
    dey
    lda (w),y
    sta (ptr),y
    jmp @test
end-asm

asm here ( -- addr )
    lda dp
    sta w
    lda dp+1
    jmp `push-w`
end-asm

\ The new `dp` must lie from `fence` to `dictionary-end`.
asm allot ( n -- )
    jsr point
    clc
    lda w
    adc dp
    tay                 ; it is in Y and w+1
    lda w+1
    adc dp+1
    sta w+1
    cpy fence
    sbc fence+1
    bcc @outside
    sty w
    lda `dictionary-end`
    cmp w
    lda `dictionary-end`+1
    sbc w+1
    bcc @outside
    sty dp
    lda w+1
    sta dp+1
    inx
    jmp `restore-next`
@outside:
    lda #<`dictionary-full-error`
    jmp `throw-a`
end-asm

\ Copying a region one byte up repeats its first.
override : fill ( addr u char -- )
  over if  2 pick c!  1- over 1+ swap cmove  else drop 2drop then ;

\ Copy downward with `cmove`, and upward with `cmove>`. Either checks the depth.
asm move
    lda lows+2,x
    cmp lows+1,x
    lda highs+2,x
    sbc highs+1,x
    jcs cmove
    jmp `cmove>`
end-asm
