; Stands in for `execute` where tokens take the data stack in X and Y, as machine code does.
    ldx `stack-pointer`
    ldy 0,x
    inx
    inx
    jsr jump
    dex
    dex
    sty 0,x
    stx `stack-pointer`
    rts
