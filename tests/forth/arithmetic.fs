\ Arithmetic and logic at the edges of a byte and of a cell. `forth65 test tests/forth` runs this.

\ Hides a number from the standalone compiler, which would otherwise work each test out itself.
variable seed
: hidden ( x -- x )  seed @ xor ;
\ A fixed address may be a device, so it cannot know that this is 0.
T{ $FF c@ $FF c@ xor seed ! -> }T

T{ 255 hidden 1 + -> 256 }T
T{ 256 hidden 1- -> 255 }T
T{ 32767 hidden 1+ -> -32768 }T
T{ -32768 hidden negate -> -32768 }T
T{ 255 hidden 257 hidden * -> -1 }T
T{ -1 hidden dup um* -> 1 -2 }T
T{ -7 hidden s>d 2 hidden sm/rem -> -1 -3 }T
T{ 7 hidden s>d -2 hidden sm/rem -> 1 -3 }T
T{ -7 hidden s>d -2 hidden sm/rem -> -1 3 }T
T{ 0 hidden -1 2 hidden sm/rem -> 0 -32768 }T
T{ -7 hidden s>d 2 fm/mod -> 1 -4 }T
T{ 30000 hidden 300 400 */ -> 22500 }T
T{ -3 hidden 2/ -> -2 }T
T{ -1 hidden 9 hidden rshift -> 127 }T
T{ 3 hidden 15 hidden lshift -> -32768 }T
T{ -32768 hidden 32767 < -> true }T
T{ -32768 hidden 32767 u< -> false }T
T{ 256 hidden 0= -> false }T
T{ -5 hidden 3 max  -5 hidden 3 min -> 3 -5 }T
