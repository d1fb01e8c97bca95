\ The optimizer's code generator for the 65c02.

include cpu/65c02/optimizer/intake.fs
include cpu/65c02/optimizer/emit.fs
include cpu/65c02/optimizer/picture.fs
include cpu/65c02/optimizer/results.fs
include cpu/65c02/optimizer/shuffle.fs
include cpu/65c02/optimizer/runs.fs
include cpu/65c02/optimizer/calls.fs
include cpu/65c02/optimizer/arithmetic.fs
include cpu/65c02/optimizer/memory.fs
include cpu/65c02/optimizer/branches.fs
include cpu/65c02/optimizer/loops.fs
include modules/optimizer/generators.fs
include cpu/65c02/optimizer/dispatch.fs

\ The generator's busiest words are machine code; the rest is bytecode.
fast branched borrow choose-place sum, generate-+ short, low-bytes, high-bytes,
fast control, check, unless, skip, abandon-code needless-check?
fast accessed access, through-pointer, immediate-operand? underflow-check,
