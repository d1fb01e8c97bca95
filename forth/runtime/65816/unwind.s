; Returns from the token that the innermost `try` runs.
    ldx `catch-frame`
    dex
    dex
    txs
    rts
