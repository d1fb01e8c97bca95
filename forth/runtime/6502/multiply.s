; The low cell of a product. It ends early on a small second factor. Changes A and both factors.
; in: s0 s1 s2 s3
; out: s4 s5
    lda #0
    sta s4
    sta s5
    beq @test           ; always
@add:
    clc
    lda s4
    adc s0
    sta s4
    lda s5
    adc s1
    sta s5
@double:
    asl s0
    rol s1
@test:
    lsr s3
    ror s2
    bcs @add
    bne @double         ; go on while the factor has bits in either byte
    lda s3
    bne @double
    rts
