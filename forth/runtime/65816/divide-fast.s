; um/mod, unrolled.
; in: s0 a s1
; out: a s0
    asl s0
.repeat 16
    rol
    bcs *+6
    cmp s1
    bcc *+5
    sbc s1
    sec
    rol s0
.end
    rts
