\ A clock that an interrupt handler keeps, while the main program only shows it.
\
\   forth65 run --board eater --realtime examples/boards/clock.fs -e main

variable milliseconds
variable seconds

: keep-time ( -- )
  1 milliseconds +!  milliseconds @ 1000 = if  0 milliseconds !  1 seconds +!  then ;

\ A cell is read a byte at a time, and a handler could change it in between.
: now ( -- seconds )  interrupts-off seconds @ interrupts-on ;

: .digits ( u -- )  0 <# # # #> type ;
: .time ( seconds -- )  60 /mod .digits ." :" .digits cr ;

: show-time ( u -- )
  0 milliseconds !  0 seconds !  ['] keep-time on-tick
  1+ 0 do  begin now i < 0= until  now .time  loop
  0 on-tick ;

: main ( -- )  3 show-time ;
