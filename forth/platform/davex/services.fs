\ What Davex prints, asks and tells.

\ Give the most characters that `accept` can read.
250 constant maxlen ( -- u )

\ Print the name of a ProDOS file type.
: .ftype ( u -- )  xprint_ftype shell-with-a ;
\ Print ProDOS access bits.
: .access ( u -- )  xprint_access shell-with-a ;
\ Print the slot and drive of a ProDOS unit number.
: .sd ( u -- )  xprint_sd shell-with-a ;
\ Print a version number, a digit to a nibble.
: .ver ( u -- )  xprint_ver shell-with-a ;
\ Print a ProDOS date.
: .date ( u -- )  xpr_date_ay shell-with-ay ;
\ Print a ProDOS time.
: .time ( u -- )  xpr_time_ay shell-with-ay ;

private

\ Set Davex's 24-bit argument.
: xnum! ( d -- )  [ shell-number 2 + ] literal c!  shell-number ! ;
\ Another goes in A, X and Y, from the high byte down. This sets X and Y, and gives the byte for A.
: >shell-xy ( d -- char )  swap shell-ay !  result-a shell-x c! ;

public

\ Print the low 24 bits of ud in decimal.
: x3u. ( ud -- )  xnum! xprdec_3 shell ;
\ Give the percentage of ud1 that ud2 is, rounded up. Each has at most 24 bits.
: 3u% ( ud1 ud2 -- u )  xnum! >shell-xy  xpercent shell-with-a result-a ;
\ Give the percentage of u1 that u2 is, rounded up.
: u% ( u1 u2 -- u3 )  0 tuck 3u% ;

\ Resume Davex's redirection of input and output.
: +redirect ( -- )  -1 xredirect shell-with-a ;
\ Suspend Davex's redirection of input and output.
: -redirect ( -- )  1 xredirect shell-with-a ;

private

: yes? ( -- flag )  result-a 0 > ;

public

\ Ask "? (y/n)", and give true for yes.
: y/n ( -- flag )  xyesno shell yes? ;
\ As `y/n`, with char, a y or an n, as what Space and Return stand for.
: y/n2 ( char -- flag )  bl or xyesno2 shell-with-a yes? ;
\ Pause if Space has been pressed, and give true if Esc has.
: wait? ( -- flag )  xcheck_wait shell? 0= ;
[module] tali [module] liara or [if] override [then]
\ Sound Davex's bell.
: bell ( -- )  xbell shell ;
\ Let Davex feed its print spooler.
: iopoll ( -- )  xpoll_io shell ;
\ Have Davex save its configuration.
: dirty ( -- )  xdirty shell ;
\ Ask Davex about itself; u2 is its answer in A and Y, and u3 that in X.
: xinfo ( u1 -- u2 u3 true | false )  shell-x c!  xshell_info shell? dup if  shell-ay @ shell-x c@ rot  then ;
