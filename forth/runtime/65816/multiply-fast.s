; The low cell of a product, in eight steps if either factor is a byte.
; in: s0 a
; out: a
    cmp s0
    bcc @ordered
    ldx s0
    sta s0
    txa
@ordered:
    cmp #$100
    bcs @cell
    xba
    sta s1
    lda #0
    bra @byte
@cell:
    sta s1
    lda #0
.repeat 8
    asl
    asl s1
    bcc *+5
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
