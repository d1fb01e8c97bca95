; Runs the execution token in s0. That word returns to the caller, and may change anything.
    jmp (`direct-page`+s0) ; an indirect jump knows nothing of the direct page
