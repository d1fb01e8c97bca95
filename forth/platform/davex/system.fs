\ The threaded system as a command of the Davex shell. `docs/davex.md` has the memory map.

resident-assembly
private

[module] interrupts [if]  :noname -1 abort" under Davex the interrupts belong to ProDOS" ; execute  [then]

$E0 constant registers
\ The upper half of Davex's third file buffer.
$1200 constant stack-space
$1304 constant tib
252 constant /tib

include cpu/6502-threaded/registers.fs
include platform/davex/buffers.fs
include cpu/6502-threaded/machine.fs
include platform/davex/shell.fs
include platform/davex/options.fs
require platform/davex/division.fs
include platform/davex/console.fs
require kernel/include.fs
hosted-image? [if]  include kernel/host.fs  [then]
hosted-image? [module] file or 0= [if]
  hide include included require required
[then]
include platform/davex/start.fs
[module] file [if]  include platform/davex/files.fs  [else]  include platform/davex/source-file.fs  [then]
