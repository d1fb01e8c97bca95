\ What Davex prints, asks and tells. The numbers are the low bytes of its entry points.

\ Give the most characters that `accept` can read.
250 constant maxlen ( -- u )

\ Print the name of a ProDOS file type.
: .ftype ( u -- )  $09 shell-with-a ;
\ Print ProDOS access bits.
: .access ( u -- )  $0C shell-with-a ;
\ Print the slot and drive of a ProDOS unit number.
: .sd ( u -- )  $1E shell-with-a ;
\ Print a version number, a digit to a nibble.
: .ver ( u -- )  $60 shell-with-a ;
\ Print a ProDOS date.
: .date ( u -- )  $3C shell-with-ay ;
\ Print a ProDOS time.
: .time ( u -- )  $3F shell-with-ay ;

private

\ Set Davex's 24-bit argument.
: xnum! ( d -- )  $63 c! $61 ! ;

public

\ Print the low 24 bits of ud in decimal.
: x3u. ( ud -- )  xnum! $12 shell ;
\ Give the percentage of ud1 that ud2 is, rounded up. Each has at most 24 bits.
: 3u% ( ud1 ud2 -- u )  xnum!  swap shell-ay ! result-a shell-x c!  $27 shell-with-a result-a ;
\ Give the percentage of u1 that u2 is, rounded up.
: u% ( u1 u2 -- u3 )  0 tuck 3u% ;

\ Resume Davex's redirection of input and output.
: +redirect ( -- )  -1 $24 shell-with-a ;
\ Suspend Davex's redirection of input and output.
: -redirect ( -- )  1 $24 shell-with-a ;

private

: yes? ( -- flag )  result-a 0 > ;

public

\ Ask "? (y/n)", and give true for yes.
: y/n ( -- flag )  $2A shell yes? ;
\ As `y/n`, with char, a y or an n, as what Space and Return stand for.
: y/n2 ( char -- flag )  bl or $75 shell-with-a yes? ;
\ Pause if Space has been pressed, and give true if Esc has.
: wait? ( -- flag )  $39 shell? 0= ;
[module] tali [module] liara or [if] override [then]
\ Sound Davex's bell.
: bell ( -- )  $30 shell ;
\ Let Davex feed its print spooler.
: iopoll ( -- )  $5D shell ;
\ Have Davex save its configuration.
: dirty ( -- )  $6F shell ;
\ Ask Davex about itself; u2 is its answer in A and Y, and u3 that in X.
: xinfo ( u1 -- u2 u3 true | false )  shell-x c!  $7B shell? dup if  shell-ay @ shell-x c@ rot  then ;
