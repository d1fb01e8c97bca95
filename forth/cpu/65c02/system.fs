\ The subroutine-threaded system for the 65c02.
\
\ X is the data stack pointer. The stack grows down, and a cell has its low byte first:
\
\   0,x 1,x  the top cell      2,x 3,x  the second      $FE,x $FF,x  the cell just dropped
\
\ An interrupt leaves the cells just below X alone, so a routine may drop a cell and then read it.
\
\ An assembly routine with a stack comment is a Forth word. It takes and gives what that says, and
\ may change A, Y, the flags and the scratch cells `ptr`, `ptr2` and `tmp`. Any other routine, and
\ any further entry to one, says what it takes, gives and changes; it keeps X unless it pushes or
\ drops, and may change the flags. A routine checks the depth only if it says so: the back end puts
\ the check of a public word in front of it.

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
