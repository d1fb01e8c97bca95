\ A wait for a key during which other things go on. The emulator cannot tell such a wait from
\ work, so it is told.

private

: busy? ( -- flag )  0 ;
: while-waiting ( -- )  busy? if 12 host-request c! then ;
override : key ( -- char )  begin key? 0= while while-waiting repeat key ;
fast key
