\ The optimizer's code generator for the 65816.

include cpu/65816/optimizer/emit.fs
include cpu/65816/optimizer/picture.fs
include cpu/65816/optimizer/runs.fs
include cpu/65816/optimizer/settle.fs
include cpu/65816/optimizer/calls.fs
include cpu/65816/optimizer/arithmetic.fs
include cpu/65816/optimizer/memory.fs
include cpu/65816/optimizer/branches.fs
include cpu/65816/optimizer/loops.fs
include modules/optimizer/generators.fs
