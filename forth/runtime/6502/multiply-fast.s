; The low cell of a product. A high byte of 0 or $FF takes no multiplication.
; in: s0 s2 s3 a
; out: s1 a
    tax
    beq @first
    inx
    beq @first_negative
    jsr `multiply-bytes-fast`
    lda s1
@first:
    sta s4
    lda s2
    beq @low
    cmp #$FF
    beq @second_negative
    ldx s0
    stx s2
    sta s0
    lda s3
    jsr `multiply-bytes-fast`
    lda s2
    sta s0
    lda s4
    clc
    adc s1
@cross:
    sta s4
@low:
    lda s3
    jsr `multiply-bytes-fast`
    clc
    adc s4
    rts
@first_negative:
    txa
    sec
    sbc s0
    jmp @first
@second_negative:
    lda s4
    sbc s3
    jmp @cross
