; Stands in for `execute` where tokens take the data stack's pointer in X, as machine code does.
    ldx `stack-pointer`
    jsr jump
    stx `stack-pointer`
    rts
