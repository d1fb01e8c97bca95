\ The entry of the IRQ. Each source has a routine that may change A and Y, and returns at once
\ if the interrupt is not its own: `console-irq` from the driver, `handler-irq` from the module.

private

asm unmask-irq ( -- )
    cli
    rts
end-asm

asm mask-irq ( -- )
    sei
    rts
end-asm

[undefined] console-irq [if]
asm console-irq ( -- )
    rts
end-asm
[then]

[module] interrupts 0= [if]
asm handler-irq ( -- )
    rts
end-asm
[then]

[cpu] 65c02 [if]

\ Keeps all registers.
override asm on-irq
    pha
    phy
    jsr `console-irq`
    jsr `handler-irq`
    ply
    pla
    rti
end-asm

[else] [cpu] 65816 [if]

\ The interrupted code may have narrow registers, or be moving a block between other banks.
\ `console-irq` runs with narrow ones.
override asm on-irq
    rep #$30
    pha
    phx
    phy
    phb
    phk
    plb
    sep #$30
    jsr `console-irq`
    rep #$30
    lda 4,s                     ; the interrupted X, which `sep` has cut to a byte
    tax
    jsr `handler-irq`
    plb
    ply
    plx
    pla
    rti
end-asm

[else]

\ An NMOS 6502 stays in decimal mode when it is interrupted.
override asm on-irq
    pha
    tya
    pha
    cld
    jsr `console-irq`
    jsr `handler-irq`
    pla
    tay
    pla
    rti
end-asm

[then] [then]

[defined] irq-vector [if]

\ Has the board's ROM pass interrupts on to `on-irq`. Changes A.
asm take-irq-vector ( -- )
    lda #<`on-irq`
    sta `irq-vector`
    lda #>`on-irq`
    sta `irq-vector`+1
    rts
end-asm

[else]

: take-irq-vector ( -- )  ;

[then]
