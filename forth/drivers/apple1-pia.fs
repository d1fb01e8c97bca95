\ The Apple 1's keyboard and display, on the 6821 at `pia`.

private

pia     constant keyboard
pia 1 + constant keyboard-control
pia 2 + constant display
pia 3 + constant display-control

\ Once the monitor has set the chip up, the $7F for the directions would be printed.
: console-init ( -- )
  display-control c@ 4 and 0= if  $7F display c!  $A7 keyboard-control c!  $A7 display-control c!  then ;

: console-emit ( char -- )  begin display c@ $80 and 0= until  display c! ;
: console-poll ( -- char | -1 )  keyboard-control c@ $80 and if keyboard c@ $7F and else -1 then ;
fast console-emit console-poll
