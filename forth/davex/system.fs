\ The threaded system as a command of the Davex shell. `docs/davex.md` has the memory map.

private

[module] interrupts [if]  :noname -1 abort" under Davex the interrupts belong to ProDOS" ; execute  [then]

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
require davex/division.fs
include davex/console.fs
require kernel/include.fs
hosted-image? [if]  include kernel/host.fs  [then]
hosted-image? [module] file or 0= [if]
  hide include included require required
[then]
include davex/start.fs
[module] file [if]  include davex/files.fs  [else]  include davex/source-file.fs  [then]
