\ A postfix assembler in Simpler Assembler Notation, with `code`, labels and structured branches.

needs search

require modules/assembler/encode.fs
require modules/assembler/branches.fs
include modules/assembler/resident.fs
