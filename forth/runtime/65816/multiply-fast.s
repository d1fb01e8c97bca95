; The low cell of a product, in eight steps if either factor is a byte. Changes X, s0 and s1.
; in: s0 a
; out: a
    cmp s0
    bcc @ordered
    ldx s0
    sta s0
    txa
@ordered:
    cmp #$100           ; A is the smaller factor
    bcs @cell
    xba                 ; its bits are taken from the top of s1
    sta s1
    lda #0
    bra @byte
@cell:
    sta s1
    lda #0
.repeat 8
    asl
    asl s1
    bcc *+5             ; past the sum
    clc
    adc s0
.end
@byte:
.repeat 8
    asl
    asl s1
    bcc *+5
    clc
    adc s0
.end
    rts
