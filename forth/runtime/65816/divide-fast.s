; um/mod: divide.s, unrolled. Keeps X and s1.
; in: s0 a s1
; out: a s0
    asl s0
.repeat 16
    rol
    bcs *+6             ; to the sbc: 17 bits exceed any divisor
    cmp s1
    bcc *+5             ; to the last rol, with a quotient bit of 0
    sbc s1
    sec                 ; taking from 17 bits has borrowed
    rol s0              ; a bit of the quotient in, the dividend's next bit out
.end
    rts
