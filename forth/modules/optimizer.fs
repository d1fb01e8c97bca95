\ The resident optimizing compiler. `docs/optimizer.md` explains it.
\
\ What is compiled becomes tokens in a queue, where small words are expanded and constants folded.
\ The CPU's generator turns the queue into code when the definition ends, or sooner if it must.

after tools

resident-assembly

[cpu] 6502 [if]  :noname -1 abort" the optimizer needs a 65c02 or a 65816" ; execute  [then]

\ The variable that limits inlining: a word is expanded in place if its recipe has at most this many
\ bytes. At 0, every word is compiled as a plain call.
variable nc-limit ( -- addr )  20 nc-limit !
\ The variable that, when true, leaves the depth checks out of new code.
variable uf-strip ( -- addr )
\ Another name for `uf-strip`.
uf-strip constant strip-underflow ( -- addr )

include modules/optimizer/tokens.fs
include modules/optimizer/queue.fs
include modules/optimizer/simplify.fs
include modules/optimizer/recipes.fs
include modules/optimizer/structures.fs

[cpu] 65c02 [if] include cpu/65c02/optimizer.fs [then]
[cpu] 65816 [if] include cpu/65816/optimizer.fs [then]
