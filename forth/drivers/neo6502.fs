\ The Neo6502's console, by calls of its RP2040 through `message-port`.

private

message-port     constant message-group
message-port 1 + constant message-function
message-port 4 + constant message-parameter

: await-reply ( -- )  begin message-group c@ 0= until ;
: console-call ( function -- )  message-function c!  2 message-group c!  await-reply ;

: console-init ( -- )  await-reply ;
: console-emit ( char -- )  message-parameter c!  6 console-call ;
: console-poll ( -- char | -1 )  1 console-call  message-parameter c@ dup 0= or ;
fast await-reply console-call console-emit console-poll
