\ The words of Tali Forth 2 that no standard has, and its parts of String and Facility.

needs core-ext double search
after string facility optimizer interrupts tasks

require modules/string/basics.fs
require modules/facility/terminal.fs
require modules/tali/inherited.fs
[defined] always-native-flag [if] include modules/tali/dictionary.fs [then]
include modules/tali/text.fs
include modules/tali/long-strings.fs
[cpu] 6502 0= [if] require modules/tali/vectors.fs [then]

\ Give the address of the first of the system's variables.
: useraddr ( -- addr )  base ;
