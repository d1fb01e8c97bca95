; um*, from the products of those bytes that are not zero. Changes A, X, Y, s0 and s1.
; in: s0 s2 s3 s4
; out: s5 s6 s7 s8
;
;           s6 s5     s0 * s3
;        s7 s6        s0 * s4  and  s2 * s3
;     s8 s7           s2 * s4
    lda s3              ; s0 * s3
    jsr `multiply-bytes-fast`
    sta s6
    lda s1
    sta s5
    lda #0
    sta s7
    sta s8
    lda s4              ; s0 * s4
    beq @second
    jsr `multiply-bytes-fast`
    sta s7
    lda s1
    clc
    adc s6
    sta s6
    bcc @second
    inc s7
@second:
    lda s2              ; s2 * s3
    beq @done
    sta s0
    lda s3
    jsr `multiply-bytes-fast`
    tax
    lda s1
    clc
    adc s6
    sta s6
    txa
    adc s7
    sta s7
    rol s8              ; from 0, this keeps the carry
    lda s4              ; s2 * s4
    beq @done
    jsr `multiply-bytes-fast`
    tax
    lda s1
    clc
    adc s7
    sta s7
    txa
    adc s8
    sta s8
@done:
    rts
