; Runs the execution token in s0 and s1. That word returns to the caller, and may change anything.
    jmp (s0)
