; The product of two bytes. Keeps s0; changes X and Y.
; in: s0 a
; out: s1 a
;
; It is (a + b)^2 / 4 - (a - b)^2 / 4, from tables. Both are rounded down by the same amount.
    tay
    sec
    sbc s0
    bcs @apart
    eor #$FF            ; negate, with the carry clear
    adc #1
@apart:
    tax                 ; the difference, without its sign
    tya
    clc
    adc s0
    tay                 ; the sum, whose ninth bit is the carry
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
    sbc `squares-low`,x ; the carry is still set
    sta s1
    lda `squares-high`+256,y
    sbc `squares-high`,x
    rts
