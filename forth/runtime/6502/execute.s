; Runs the token in the first slots.
    jmp (s0)
