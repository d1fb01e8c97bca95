\ Lets input sources nest deeply on a return stack of 256 bytes: once that has filled somewhat, its
\ contents wait in a buffer, followed by their length, while the inner source is read.

private

80 constant spill-threshold
1280 constant /spilled
/spilled reserve spilled
variable spill-top  spilled spill-top !
\ Above this, a whole stack might not fit.
spilled /spilled + 256 - constant spill-limit

\ Run xt, which must not throw.
asm spilling ( i*x xt -- j*x )
    txa
    tsx
    cpx #255-`spill-threshold`
    tax
    jcs `run-top`
    lda `spill-top`
    sta ptr
    cmp #<`spill-limit`
    lda `spill-top`+1
    sta ptr+1
    sbc #>`spill-limit`
    jcs `run-top`
    stx tmp
    ldy #0
@out:
    pla
    sta (ptr),y
    iny
    tsx
    inx
    bne @out
    tya
    sta (ptr),y
    sec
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
    sty ptr+1
    ldy #255
    clc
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
    rts
end-asm

override : nested ( i*x xt -- j*x 0 | i*x n )  ['] guarded spilling ;
override : prompt-forever ( -- )  spilled spill-top !  prompt-forever ;
