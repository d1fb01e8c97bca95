\ Lets a 65816 run the user's routines as a 65C02 would.

private

\ Calls the routine whose address is in A, with 8-bit registers and with zero page at 0.
\ Gives its carry, and its A as the low byte of A. Keeps X, Y and the direct page.
asm call-narrow
    phx
    phy
    phd
    pea 0
    pld
    jsr @call
    rep #$30
    pld
    ply
    plx
    rts
@call:
    dec                         ; `rts` adds one to the address that it pulls
    pha
    sep #$30
    rts
end-asm
