\ Machine code for the words that programs, and the compiling of them, spend their time in. It is
\ left out of an image without the optimizer, where room counts for more.

include cpu/65c02/speed/cells.fs
include cpu/65c02/speed/multiply.fs
include cpu/65c02/speed/divide.fs
include cpu/65c02/speed/doubles.fs
include cpu/65c02/speed/dictionary.fs
include cpu/65c02/speed/interpreter.fs

fast refill next-line read-keys hosted? prompt set-source source need-name skip-comment (
fast start-definition named-header header note-redefinition header, bare-header, bytes, reveal
fast link-name push-link name>string opened number? own-code <# #>
