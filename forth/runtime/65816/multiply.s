; The low cell of a product. It ends early on a small second factor. Changes both factors.
; in: s0 s1
; out: a
    lda #0
    bra @test
@add:
    clc
    adc s0
@double:
    asl s0
@test:
    lsr s1
    bcs @add
    bne @double         ; any bits left?
    rts
