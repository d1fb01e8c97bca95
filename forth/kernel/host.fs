\ What `forth65 run` adds to the image: it feeds files to the interpreter and hears of errors.
\
\ The emulator watches `host-request`, and answers by clearing it. On a real board nothing does, so
\ each word here falls back on its old meaning.

require kernel/requests.fs

private

variable host-request
create host-cells  0 , 0 ,

\ Without an answer the flag is false, and the cells come back as they were.
: ask-host ( x1 x2 request -- x3 x4 flag )
  -rot host-cells 2!  host-request c!  host-cells 2@  host-request c@ 0= ;
: tell-host ( x1 x2 request -- )  ask-host drop 2drop ;

\ Whether the lines come from the host rather than from the keyboard.
: hosted? ( -- flag )  0 0 hosted-request ask-host nip nip ;

override : banner ( -- )  hosted? 0= if banner then ;
override : prompt ( -- )  hosted? 0= if prompt then ;
override : note-redefinition ( addr u -- )  hosted? if 2drop else note-redefinition then ;
override : from-file? ( -- flag )  source-id if from-file? else hosted? then ;

override : next-line ( -- u flag )  tib /tib next-line-request ask-host 0= if  2drop next-line  then ;
\ The host sets `source-kind` anew with each line.
override : refill ( -- flag )  source-id host-file = if 0 source-kind ! then  refill ;
override : prompt-forever ( -- )  0 0 quit-request tell-host prompt-forever ;
override : accept ( addr +n1 -- +n2 )  accept-request ask-host if nip else accept then ;

override : report ( code -- )
  dup error-text error-text-request tell-host
  dup uncaught-request ask-host nip if drop else report then ;

\ Give the number of the present line of a `host-file`.
: host-line ( -- n )  0 0 line-number-request ask-host drop nip ;
\ Make line n of a `host-file` the one that `refill` reads next.
: host-seek ( n -- )  dup seek-request tell-host ;

require kernel/include.fs

private

\ The host keeps the outer input meanwhile, which spares the return stack.
\ A true flag asks for the file only if it has not been read.
override : include-named ( i*x addr u flag -- j*x )
  dup >r include-request + ask-host 0= if  r> include-stored exit  then  r> drop
  throw if  ['] interpret-lines nested  dup dup close-request tell-host throw  then ;
