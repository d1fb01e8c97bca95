\ Lets input sources nest deeply on a return stack of 256 bytes: once that has filled somewhat, its
\ contents wait in a buffer, followed by their length, while the inner source is read.
\
\   spilled ->  bytes, top one first | length | bytes | length |  <- spill-top

private

80 constant spill-threshold
1280 constant /spilled
/spilled reserve spilled
variable spill-top  spilled spill-top !
\ Above this, a whole stack might not fit.
spilled /spilled + 256 - constant spill-limit

\ Run xt, which must not throw. It gets an empty return stack if that holds more than
\ `spill-threshold` bytes and the buffer has room.
asm spilling ( i*x xt -- j*x )
    txa
    tsx
    cpx #255-`spill-threshold`
    tax                     ; keeps C
    jcs `run-top`           ; the stack is shallow
    lda `spill-top`
    sta ptr
    cmp #<`spill-limit`
    lda `spill-top`+1
    sta ptr+1
    sbc #>`spill-limit`
    jcs `run-top`           ; the buffer is full
    stx tmp
    ldy #0
@out:
    pla                     ; this routine's own return address goes first
    sta (ptr),y
    iny
    tsx
    inx                     ; 0 once S is $FF
    bne @out
    tya
    sta (ptr),y             ; the length
    sec                     ; and one byte for that
    adc ptr
    sta `spill-top`
    bcc @run
    inc `spill-top`+1
@run:
    ldx tmp
    jsr `run-top`
    lda `spill-top`
    sta ptr
    ldy `spill-top`+1
    dey
    sty ptr+1               ; a page below `spill-top`, so that the length is at offset 255
    ldy #255
    clc                     ; takes off one byte more, for the length itself
    sbc (ptr),y
    sta `spill-top`
    bcs @found
    dec `spill-top`+1
@found:
    lda (ptr),y
    tay
    lda `spill-top`
    sta ptr
    lda `spill-top`+1
    sta ptr+1
@in:
    dey
    lda (ptr),y
    pha
    tya
    bne @in
    rts                     ; by the return address that has just come back
end-asm

override : nested ( i*x xt -- j*x 0 | i*x n )  ['] guarded spilling ;
\ The prompt starts with an empty return stack, so what was spilled never comes back.
override : prompt-forever ( -- )  spilled spill-top !  prompt-forever ;
