\ The kernel on an NMOS 6502, apart from its buffers and its start-up.
\
\ Assembly is linked in the order of reading, so the order below decides which branches are short.

include kernel/kernel.fs
include cpu/6502-threaded/arithmetic.fs
include cpu/6502-threaded/bytecode.fs
include cpu/6502-threaded/code.fs
include cpu/6502-threaded/control.fs
include cpu/6502-threaded/headers.fs
include cpu/6502-threaded/memory.fs
include cpu/6502-threaded/multiply.fs
include cpu/6502-threaded/nesting.fs
include cpu/6502-threaded/stack.fs
include cpu/6502-threaded/text.fs
include cpu/6502-threaded/threads.fs
