\ `bye` on a board whose file names an `exit`.

[cpu] 65816 [defined] exits-in-emulation-mode and [if]

\ The monitor is written for an 8-bit CPU, with zero page at 0.
override asm bye ( -- )
    sei
    lda #0
    tcd
    sec
    xce
    jmp `exit-address`
end-asm

[else]

override asm bye ( -- )
    sei
    jmp `exit-address`
end-asm

[then]
