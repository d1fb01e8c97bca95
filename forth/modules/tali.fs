\ The words of Tali Forth 2 that no standard has, and its parts of String and Facility.

needs core-ext double search
after string facility optimizer interrupts tasks

require modules/string/basics.fs
require modules/facility/terminal.fs
include modules/tali/dictionary.fs
include modules/tali/text.fs
[cpu] 6502 0= [if] include modules/tali/vectors.fs [then]

export -rot
export bounds

\ Give zero.
0 constant zero ( -- 0 )  named 0
\ Give one.
1 constant one ( -- 1 )  named 1
\ Give two.
2 constant two ( -- 2 )  named 2

\ Print ud at the right of a field of n columns.
: ud.r ( ud n -- )  >r <# #s #> r> type-right ;
\ Print a double without a sign, and a space.
: ud. ( ud -- )  0 ud.r space ;
\ Ring the terminal's bell.
: bell ( -- )  7 emit ;
\ Give the address of the first of the system's variables.
: useraddr ( -- addr )  base ;
