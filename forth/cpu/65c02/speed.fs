\ Machine code for the words that reading and compiling source spend their time in. It is left out
\ of an image without the optimizer, where room counts for more.

include cpu/65c02/speed/cells.fs
include cpu/65c02/speed/dictionary.fs
include cpu/65c02/speed/interpreter.fs
