\ A wait for a key during which other things go on. The emulator cannot tell such a wait from
\ work, so it is told.

private

\ A module that has work to do meanwhile overrides this.
: busy? ( -- flag )  0 ;
: while-waiting ( -- )  busy? if want-key-request host-request c! then ;
override : key ( -- char )  begin key? 0= while while-waiting repeat key ;
fast key
