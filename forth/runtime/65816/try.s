; Runs the execution token in s0, so that `unwind` can return from it. May change anything.
;
;     the caller's return address
;     the outer `catch-frame`
;     the return address of `jsr execute`   <- `catch-frame` is S from before this was pushed
    lda `catch-frame`
    pha
    tsx
    stx `catch-frame`
    jsr execute
    pla
    sta `catch-frame`
    rts
