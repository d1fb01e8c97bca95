\ Blink an LED on pin PB0 of the 6522 of Ben Eater's kit.
\
\   forth65 run --board eater --realtime --pins examples/boards/blink.fs -e main
\   forth65 upload --board eater examples/boards/blink.fs --main main

$6000 constant port-b
$6002 constant directions-b
1 constant led

: led-on ( -- )  port-b c@ led or port-b c! ;
: led-off ( -- )  port-b c@ led invert and port-b c! ;

: blinks ( u -- )
  directions-b c@ led or directions-b c!
  0 do  led-on 250 ms  led-off 250 ms  loop ;

: main ( -- )  5 blinks ;
