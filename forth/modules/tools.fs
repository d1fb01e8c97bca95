\ The Programming-Tools word set and its extension, a disassembler, and recall of earlier lines.

needs core-ext
after double

require modules/tools/inspect.fs
[undefined] standalone [if]  include modules/tools/history.fs  [then]
require modules/tools/conditionals.fs
include modules/tools/compiling.fs
include modules/tools/postpone.fs

[defined] name>end [if]
include modules/tools/headers.fs
require modules/tools/places.fs
require modules/tools/see.fs
include modules/tools/actions.fs
[else]
include cpu/6502-threaded/tools.fs
[then]
