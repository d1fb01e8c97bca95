\ The Apple 1's keyboard and display, on the 6821 at `pia`.

private

pia     constant keyboard
pia 1 + constant keyboard-control
pia 2 + constant display
pia 3 + constant display-control

\ In a control register: the port shows its data, not its directions; and a key has come.
$04 constant pia-shows-data
$80 constant pia-has-key
\ As the Woz monitor sets both: data, with a handshake on each rising edge.
$A7 constant pia-handshake
\ The display's seven outputs, and its input for "not yet".
$7F constant pia-character
$80 constant display-busy

: start-pia ( -- )
  pia-character display c!  pia-handshake keyboard-control c!  pia-handshake display-control c! ;
\ Once the monitor has set the chip up, the byte for the directions would be printed.
: console-init ( -- )  display-control c@ pia-shows-data and 0= if start-pia then ;

: console-emit ( char -- )  begin display c@ display-busy and 0= until  display c! ;
: console-poll ( -- char | -1 )
  keyboard-control c@ pia-has-key and if keyboard c@ pia-character and else -1 then ;
fast console-emit console-poll
