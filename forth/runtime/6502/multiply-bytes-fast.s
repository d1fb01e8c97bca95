; The product of two bytes, as (a + b)^2 / 4 - (a - b)^2 / 4. It keeps s0.
; in: s0 a
; out: s1 a
    tay
    sec
    sbc s0
    bcs @apart
    eor #$FF
    adc #1
@apart:
    tax
    tya
    clc
    adc s0
    tay
    bcs @large
    sec
    lda `squares-low`,y
    sbc `squares-low`,x
    sta s1
    lda `squares-high`,y
    sbc `squares-high`,x
    rts
@large:
    lda `squares-low`+256,y
    sbc `squares-low`,x
    sta s1
    lda `squares-high`+256,y
    sbc `squares-high`,x
    rts
