\ The USB console of WDC's SXB boards: an FT245 behind the 6522 at `fifo`.

private

fifo     constant fifo-control
fifo 1 + constant fifo-data
fifo 2 + constant fifo-control-directions
fifo 3 + constant fifo-data-directions

$01 constant fifo-full
$02 constant fifo-empty
\ Both strobes rest high.
$04 constant fifo-write
$08 constant fifo-read
fifo-write fifo-read or constant fifo-strobes
\ To lower one is to leave only the other high.
fifo-read constant fifo-writing
fifo-write constant fifo-reading

$FF constant fifo-outputs
$00 constant fifo-inputs

: console-init ( -- )
  fifo-strobes fifo-control c!  fifo-strobes fifo-control-directions c!
  fifo-inputs fifo-data-directions c! ;

: console-emit ( char -- )
  begin fifo-control c@ fifo-full and 0= until
  fifo-data c!  fifo-outputs fifo-data-directions c!  fifo-writing fifo-control c!
  fifo-inputs fifo-data-directions c!  fifo-strobes fifo-control c! ;

: console-poll ( -- char | -1 )
  fifo-control c@ fifo-empty and if -1 exit then
  fifo-reading fifo-control c!  fifo-data c@  fifo-strobes fifo-control c! ;

fast console-emit console-poll
