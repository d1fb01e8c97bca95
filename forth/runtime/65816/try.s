; Runs a token, and notes the place that `unwind` returns to.
    lda `catch-frame`
    pha
    tsx
    stx `catch-frame`
    jsr execute
    pla
    sta `catch-frame`
    rts
