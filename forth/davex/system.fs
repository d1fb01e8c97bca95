\ The threaded system as a command of the Davex shell. `docs/apple-ii.md` has the memory map.

private

$E0 constant registers
\ The upper half of Davex's third file buffer.
$1200 constant stack-space
$1304 constant tib
252 constant /tib

include cpu/6502-threaded/registers.fs
include davex/buffers.fs
include cpu/6502-threaded/machine.fs
include davex/shell.fs
include davex/options.fs
include davex/division.fs
include davex/console.fs
hosted-image? [if]  include kernel/host.fs  [then]
include davex/start.fs
