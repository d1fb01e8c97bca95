\ Reset.

threaded-assembly
private

\ Give the machine its two empty stacks, and start Forth.
asm reset
    sei
    cld
    ldx #$FF
    txs
    stx `return-base`
    ldx #`stack-cells`
    jmp start
end-asm
never-returns reset

include cpu/6502-threaded/break.fs
include cpu/leaving.fs
