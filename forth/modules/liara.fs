\ The words of Liara Forth beyond Core, with its parts of String, Facility and Programming-Tools.

needs core-ext double
after string facility optimizer interrupts tasks tools tali

require modules/string/slices.fs
require modules/facility/terminal.fs
require modules/tools/inspect.fs
require modules/tali/inherited.fs

export ud/mod
export name>string

\ Have the newest word always called.
: never-compile ( -- )  never-native-flag set-inlining ;

\ Another name for `do`.
: open-do ( -- do-sys )  postpone do ; immediate compile-only  named (do)
\ Another name for `?do`.
: open-?do ( -- do-sys )  postpone ?do ; immediate compile-only  named (?do)
\ Another name for `+loop`.
: close-+loop ( do-sys -- )  postpone +loop ; immediate compile-only  named (+loop)

[cpu] 6502 0= [if]

require modules/tools/places.fs
require modules/tools/see.fs
require modules/tali/vectors.fs

\ Compile a jump. The next cell compiled is where it goes.
: jump-to-cell ( -- )  jmp-op c, ; immediate compile-only  named branch
\ Compile a jump that takes a flag and is made if that is false. The next cell is where it goes.
: jump-to-cell-unless ( -- )  flag-test, jmp-op c, ; immediate compile-only  named 0branch

[then]
