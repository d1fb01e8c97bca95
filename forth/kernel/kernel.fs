\ The part of Forth that all machines share. `docs/library.md` lists what it asks of a machine.

require throw-codes.fs
require ascii.fs

include kernel/primitives.fs
include kernel/stack.fs
include kernel/logic.fs
include kernel/arithmetic.fs
include kernel/memory.fs
include kernel/strings.fs
include kernel/console.fs
include kernel/numbers.fs
include kernel/accept.fs
include kernel/parse.fs
include kernel/dictionary.fs
include kernel/compiler.fs
include kernel/control.fs
include kernel/errors.fs
include kernel/interpreter.fs
include kernel/break.fs
