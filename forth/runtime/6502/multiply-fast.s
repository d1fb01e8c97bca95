; The low cell of a product. Changes X, Y, s2 and s4.
; in: s0 s2 s3 a
; out: s1 a
;
;     s2 s0 * A s3  =  s0 * s3  +  256 * (s0 * A  +  s2 * s3)
;
; s4 gathers the low bytes of the two cross products. A high byte of 0 or $FF takes no multiplication.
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
    ldx s0              ; s2 and s0 change places for the call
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
    txa                 ; X has wrapped to 0
    sec
    sbc s0
    jmp @first
@second_negative:
    lda s4
    sbc s3              ; the comparison has set the carry
    jmp @cross
