\ `bye` for an image in RAM: back to the program that loaded it, by way of its reset.

private

$FFFC constant cpu-reset-vector

[cpu] 65816 [if]

\ Reset code expects emulation mode, with zero page at 0.
override asm bye ( -- )
    sei
    lda #0
    tcd
    sec
    xce
    jmp (`cpu-reset-vector`)
end-asm

[else]

override asm bye ( -- )
    sei
    jmp (`cpu-reset-vector`)
end-asm

[then]
