\ The direct-threaded system, on a board that it has to itself.
\
\   $00-$11  the registers of `registers.fs`
\   $0100    return stack
\   $0200    input line

resident-assembly
private

zero-page-start constant registers
$0200 constant tib
260 reserve stack-space

include cpu/6502-threaded/registers.fs
return-base 1 + constant zero-page-end
include kernel/buffers.fs
include cpu/6502-threaded/machine.fs
include cpu/6502-threaded/start.fs
include kernel/host.fs
