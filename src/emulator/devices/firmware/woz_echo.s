; $FFEF on an Apple 1: print A.
busy:   bit $D012
        bmi busy
        sta $D012
        rts
