\ The threaded system as a command of the Davex shell. `docs/davex.md` has the memory map.

resident-assembly
private

[module] interrupts [if]  :noname -1 abort" under Davex the interrupts belong to ProDOS" ; execute  [then]

require throw-codes.fs
require platform/prodos/addresses.fs
require platform/davex/addresses.fs

lent-zero-page constant registers
\ The data stack and the input line share the upper half of Davex's third file buffer.
fbuff3 512 + constant stack-space
stack-space 260 + constant tib
252 constant /tib
\ Control characters count as spaces for `parse-name` alone, which asks by a byte that no text has.
254 constant any-blank

include cpu/6502-threaded/registers.fs
include platform/davex/buffers.fs
include cpu/6502-threaded/machine.fs
include platform/davex/shell.fs
include platform/prodos/mli.fs
include platform/davex/options.fs
include platform/davex/division.fs
include platform/davex/console.fs
require kernel/include.fs
hosted-image? [if]  include kernel/host.fs  [then]
hosted-image? [module] file or 0= [if]
  hide include included require required
[then]
include platform/davex/start.fs
include platform/davex/files.fs
