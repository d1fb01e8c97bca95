\ The low pages.
\
\   $00-$19  the cells named below
\   $1A-$77  data stack, growing down from `dsp0`; the top cell is at 0,x and 1,x
\   $78-$7F  spare, so that a small underflow overwrites nothing
\   $80-$FF  the user's
\   $0100    return stack
\   $0200    input line, if the board can spare the page
\
\ On a board that keeps the first bytes for itself, the cells move up and the data stack shrinks.

private

\ The bytecode's instruction pointer.
zero-page-start constant ip
\ Index and limit of an optimized loop that calls other words; each loop saves what was there.
ip $02 + constant outer-loop
\ Scratch, which any call may change; `tmp` has four bytes.
ip $06 + constant ptr
ip $08 + constant ptr2
ip $0A + constant tmp
\ Index and limit of an optimized loop that calls nothing.
ip $0E + constant leaf-loop
\ Four cells that optimized code uses between calls.
ip $12 + constant temps
\ The user's words in the image have all from `ptr` to here for their values.
ip $1A + constant scratch-end
\ What assembly may change, which a standalone program must allow for.
scratch-end ip - constant /assembly-scratch

$78 constant dsp0
users-zero-page constant zero-page-end
\ What a program may keep on the data stack. The system's own words may use eight cells more.
39 zero-page-start 2/ - constant stack-cells
dsp0 stack-cells dup + - constant stack-limit
\ What the return stack must have left for the interpreter, when a word recurses. A hole
\ may keep the first bytes of its page.
kept-stack-bytes $40 + entry-bytes - constant return-reserve

include cpu/input-line.fs
