; Runs the token in the first slot. An indirect jump knows nothing of the direct page.
    jmp (`direct-page`+s0)
