\ `direct-page` is page 2 if the board can spare it, which leaves pages 0 and 1 to a monitor.
\
\   $00-$29  the cells named below
\   $2A-$EF  data stack, growing down from `dsp0`; its oldest cell holds nothing
\   $F0-$FF  spare, so that a small underflow overwrites nothing
\
\ The return stack grows down from `return-top`, as high in RAM as it can be, to `return-bottom`.

private

\ The bytecode's instruction pointer.
$00 constant ip
\ Holds `jmp (entry)`, as only X can index an indirect call.
$02 constant dispatch
\ Scratch, which any call may change; `tmp` has four bytes.
$06 constant ptr
$08 constant ptr2
$0A constant tmp
\ Fourteen cells that optimized code uses between calls.
$0E constant temps
\ The end of those that any code has used, which is all that an interrupt has to save.
variable temps-end  temps temps-end !
\ The user's words in the image have all from `ptr` to here for their values.
$2A constant scratch-end
\ What assembly may change, which a standalone program must allow for: up to the sixth of `temps`.
temps 12 + constant /assembly-scratch

$F0 constant dsp0
\ What a program may keep on the data stack. The system's own words may use 35 cells more.
64 constant stack-cells
dsp0 stack-cells dup + - constant stack-limit
\ What the return stack must have left for the interpreter, when a word recurses.
return-bottom $60 + entry-bytes - constant return-reserve

256 reserve tib
