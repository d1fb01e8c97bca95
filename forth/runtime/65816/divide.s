; um/mod
; in: s0 a s1
; out: a s0
    ldx #16
    asl s0
@bit:
    rol
    bcs @subtract
    cmp s1
    bcc @next
@subtract:
    sbc s1
    sec
@next:
    rol s0
    dex
    bne @bit
    rts
