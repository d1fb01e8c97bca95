\ Characters in and out, on top of the board's driver:
\
\   console-init ( -- )   console-emit ( char -- )   console-poll ( -- char | -1 )
\
\ The board also says, in `newline-cr?` and `newline-lf?`, how a line ends.

\ The code of a space.
32 constant bl ( -- char )

\ Print a character.
: emit ( char -- )  console-emit ;
\ Print a string.
: type ( addr u -- )  bounds ?do  i c@ emit  loop ;
\ Start a new line.
: cr ( -- )  [ newline-cr? ] [if] 'cr' emit [then]  [ newline-lf? ] [if] 'lf' emit [then] ;
\ Print a space.
: space ( -- )  bl emit ;
\ Print n spaces, or none if n is negative.
: spaces ( n -- )  begin dup 0 > while space 1- repeat drop ;

private

\ A key that has been polled but not taken, or -1.
variable held-key  -1 held-key !
\ The key to drop if it comes next: the LF after the CR that ended a line.
variable stale-key  -1 stale-key !

\ Poll the driver, and give -1 in place of the stale key. Any key ends the watch for that.
: poll-fresh-key ( -- char | -1 )
  console-poll dup 0< 0= if  dup stale-key @ = or  -1 stale-key !  then ;

\ Test whether a key is waiting.
: key? ( -- flag )  held-key @ 0< if  poll-fresh-key held-key !  then  held-key @ 0< 0= ;

public

\ Wait for a key and give its code.
: key ( -- char )  begin key? until  held-key @  -1 held-key ! ;
