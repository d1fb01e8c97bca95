; Brings down X bits of the dividend in s0 to s3, and leaves the quotient's bits in their place.
@bit:
    asl s0
    rol s1
    rol s2
    rol s3
    lda s2
    bcs @subtract
    cmp s4
    lda s3
    sbc s5
    bcc @next
    lda s2
@subtract:
    sbc s4
    sta s2
    lda s3
    sbc s5
    sta s3
    inc s0
@next:
    dex
    bne @bit
    rts
