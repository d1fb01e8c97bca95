\ Fetching, storing and copying.

threaded-assembly
private

\ Copy the top cell to `w`, with its high byte in A too, and free Y as a zero.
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

\ The two commonest users of `point` have it in line.
asm c@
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
    tya
    jmp `restore-set-high`
end-asm

asm @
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

asm 2@
    jsr point
    ldy #3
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

asm count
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

\ As `point`, for a word that stores; it drops the address.
asm point-to-store
    jsr point
    inx
    jmi `stack-fault`
    lda lows,x
    rts
end-asm

asm c!
    jsr `point-to-store`
    jmp `store-last`
end-asm

asm +!
    jsr `point-to-store`
    clc
    adc (w),y
    sta (w),y
    iny
    lda highs,x
    adc (w),y
    jmp `store-last`
end-asm

asm 2!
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

asm !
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

\ Take three cells into `w`, `ptr` and `tmp`, the top one last, and free Y as a zero.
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
    bne @cell
    rts
end-asm

asm cmove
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

asm cmove>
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

asm here
    lda dp
    sta w
    lda dp+1
    jmp `push-w`
end-asm

asm allot
    jsr point
    clc
    lda w
    adc dp
    tay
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
    lda #-8
    jmp `throw-a`
end-asm

\ Copying a region one byte up repeats its first.
override : fill ( addr u char -- )
  over if  2 pick c!  1- over 1+ swap cmove  else drop 2drop then ;

fast move
