\ Reset and leaving.

private

$6C constant jmp-indirect-opcode
\ For `rep`: the status bits of a narrow A, narrow X and Y, and decimal mode.
$38 constant narrow-and-decimal

\ Give the variables their first values. Changes A, X, Y, `ip` and `tmp`.
\ The back end's `data table` is a list of runs: a count, an address, a step and the bytes.
\ A step of 0 repeats one byte, and $FF copies. A count of 0 ends the list.
asm load-data
    lda #`data table`-1
    sta ip              ; the table is read as a thread is
@run:
    jsr operand
    beq @done
    tax
    jsr operands
    tay
    jsr operand
    sta tmp
@read:
    jsr operand
@store:
    sep #$20
    sta 0,y
    rep #$20
    iny
    dex
    beq @run
    pha
    lda tmp
    lsr                 ; the step goes to the carry, which `pla` keeps
    pla
    bcc @store
    bra @read
@done:
    rts
end-asm

\ The CPU may be in either mode, with any register widths.
asm reset
    sei
    clc
    xce                 ; to native mode
    rep #`narrow-and-decimal`
    jmp `prepare-board`
end-asm
never-returns reset

\ A driver overrides this if RAM must be switched on first. It has no stack.
asm prepare-board
    jmp start
end-asm

\ Set up the registers and the variables, and boot. `(break)`, the way in for Ctrl-C, can be jumped to
\ in any state of the CPU, and sets up only the registers.
asm start
    lda #`return-top`
    tcs
    phk                 ; the data bank is that of the code: 0
    plb
    lda #`direct-page`
    tcd
    jsr `load-data`
    lda #`jmp-indirect-opcode`
    sta dispatch
    lda #`token table`
    sta dispatch+1
    ldx #dsp0
    jmp boot
`(break)`:
    clc
    xce
    rep #`narrow-and-decimal`
    lda #`return-top`
    tcs
    phk
    plb
    lda #`direct-page`
    tcd
    ldx #dsp0
    jmp interrupted
end-asm

\ Where the CPU goes on an interrupt. Drivers override these.
asm on-irq
    rti
end-asm

asm on-nmi
    rti
end-asm

public

\ Start Forth afresh, forgetting all definitions.
asm cold ( -- )
    sei
    jmp start
end-asm
never-returns cold
allow-standalone cold

\ Leave Forth for the board's monitor. A simulator stops; a board with no monitor starts afresh.
asm bye ( -- )
    brk
    nop                 ; a handler of `brk` returns past this byte
    jmp cold
end-asm
never-returns bye
allow-standalone bye
listed-last bye
