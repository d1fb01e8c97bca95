\ Interrupts that nothing serves, and the ways out of Forth, on a board with an 8-bit CPU.

private

\ Where the CPU goes on an interrupt. Drivers override these, and must keep every register.
asm on-irq
    rti
end-asm

asm on-nmi
    rti
end-asm

public

\ Start Forth afresh, forgetting all definitions.
asm cold ( -- )
    jmp reset
end-asm
never-returns cold
allow-standalone cold

\ Leave Forth. A simulator stops; a board starts afresh.
asm bye ( -- )
    brk
    nop                     ; `brk` returns past this byte
    jmp reset
end-asm
never-returns bye
allow-standalone bye
listed-last bye
