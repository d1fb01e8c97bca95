; The console routines of the Neo6502's kernel, from $FF80. That kernel lies in RAM.
key:    jsr send
        .byte 2, 1
        jsr wait
        lda $FF04
        beq key
        rts

print:  jsr wait
        sta $FF04
        jsr send
        .byte 2, 6
        rts

wait:   pha
busy:   lda $FF00
        bne busy
        pla
        rts

; The group and the function follow the call.
send:   jsr wait
        pha
        phx
        tsx
        lda $0103,x
        sta fetch + 1
        clc
        adc #2
        sta $0103,x
        lda $0104,x
        sta fetch + 2
        adc #0
        sta $0104,x
        ldx #2
fetch:  lda $FFFF,x
        sta $FEFF,x             ; the group last, since it starts the call
        dex
        bne fetch
        plx
        pla
        rts

        .res 33                 ; up to $FFEE
        jmp key
        jmp print
        jmp wait
        jmp send
