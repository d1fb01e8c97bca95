; um/mod: gives the remainder, then the quotient, which must fit a cell. Keeps s1; changes X.
; in: s0 a s1
; out: a s0
    ldx #16
    asl s0
@bit:
    rol
    bcs @subtract       ; 17 bits exceed any divisor
    cmp s1
    bcc @next
@subtract:
    sbc s1
    sec                 ; taking from 17 bits has borrowed
@next:
    rol s0              ; a bit of the quotient in, the dividend's next bit out
    dex
    bne @bit
    rts
