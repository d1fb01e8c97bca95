\ Read before Tetris, so that a game is the same on every machine. The keys are the real keyboard's.

variable polls

\ The game takes its seed from the clock.
: time&date ( -- second minute hour day month year )  5 4 3 2 1 1994 ;
: ms ( u -- )  drop ;
\ A serial line delivers keys at its own pace, so say when one is due, and let `key` wait for it.
: key? ( -- flag )  1 polls +!  polls @ 7 and 0<> ;
