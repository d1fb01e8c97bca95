\ The direct-threaded system, on a board that it has to itself.
\
\   $00-$11  the registers of `registers.fs`
\   $0100    return stack
\   $0200    input line, if the board can spare the page

resident-assembly
private

zero-page-start constant registers
include cpu/input-line.fs
260 reserve stack-space

include cpu/6502-threaded/registers.fs
registers /assembly-scratch + constant zero-page-end
include kernel/buffers.fs
include cpu/6502-threaded/machine.fs
include cpu/6502-threaded/start.fs
include kernel/host.fs
