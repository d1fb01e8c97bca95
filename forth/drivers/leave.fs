\ `bye` for an image in RAM: back to the program that loaded it.

[defined] exit-address [if]

override asm bye ( -- )
    sei
    jmp `exit-address`
end-asm

[else]

override asm bye ( -- )
    sei
    jmp ($FFFC)
end-asm

[then]
