\ The subroutine-threaded system for the 65c02.

resident-assembly

include cpu/65c02/memory-map.fs
include kernel/buffers.fs
include kernel/kernel.fs
include cpu/65c02/checks.fs
include cpu/65c02/bytecode.fs
include cpu/65c02/stack.fs
include cpu/65c02/arithmetic.fs
include cpu/65c02/multiply.fs
include cpu/65c02/memory.fs
include cpu/65c02/control.fs
include cpu/65c02/text.fs
include cpu/subroutine/headers.fs
include cpu/65c02/index.fs
include cpu/65c02/code.fs
include cpu/subroutine/code.fs
include cpu/65c02/start.fs
include kernel/host.fs
[module] core-ext [if] include cpu/65c02/spill.fs [then]
[module] optimizer [if] include cpu/65c02/speed.fs [then]
