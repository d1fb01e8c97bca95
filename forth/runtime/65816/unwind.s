; Returns from the token that the innermost `try` runs, however deep that has gone. Changes X.
    ldx `catch-frame`
    dex                 ; down over the return address that `try` has left there
    dex
    txs
    rts
