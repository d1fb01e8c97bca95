; um/mod
; in: s0 s1 s2 s3 s4 s5
; out: s2 s3 s0 s1
    ldx #16
    jmp `divide-steps`
