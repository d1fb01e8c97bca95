\ The subroutine-threaded system for the 65816, in native mode with 16-bit registers.
\
\   Y      the top of the data stack
\   0,x    the second cell; 2,x is the third
\
\ A word in assembly is a subroutine. It takes and gives what its stack comment says, and returns with
\ 16-bit registers. Unless it says otherwise, it may change A, the flags, `ptr`, `ptr2` and `tmp`.
\ A routine that works on registers instead says which.

resident-assembly

include cpu/65816/memory-map.fs
include kernel/buffers.fs
include kernel/kernel.fs
include cpu/65816/checks.fs
include cpu/65816/bytecode.fs
include cpu/65816/stack.fs
include cpu/65816/arithmetic.fs
include cpu/65816/multiply.fs
include cpu/65816/memory.fs
include cpu/65816/banks.fs
include cpu/65816/control.fs
include cpu/65816/text.fs
include cpu/subroutine/headers.fs
include cpu/65816/index.fs
include cpu/65816/code.fs
include cpu/subroutine/code.fs
include cpu/65816/start.fs
include kernel/host.fs
