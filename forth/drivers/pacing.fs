\ Tells `forth65 term` when to send the next line, and when one has failed. No other terminal
\ sees these codes: they start once the line editor has been sent an ENQ.

private

 5 constant enq-code
16 constant signal-code
 1 constant buffered-code
 6 constant ready-code
21 constant failed-code

variable paced

: pace ( code -- )  paced @ if  signal-code console-emit console-emit  else drop then ;

\ Where keys are buffered, the terminal need not wait for the echo of each.
: start-pacing ( -- )
  -1 paced !  [ [defined] key-ring [defined] fifo or ] [if] buffered-code pace [then]  ready-code pace ;

override : edit-line ( addr size n1 char -- addr size n2 )
  dup enq-code = if drop start-pacing else edit-line then ;
override : read-keys ( addr size -- n )  ready-code pace read-keys ;
override : report ( code -- )  failed-code pace report ;
