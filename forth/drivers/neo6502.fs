\ The Neo6502's console, by calls of its RP2040 through `message-port`.

private

message-port     constant message-group
message-port 1 + constant message-function
message-port 4 + constant message-parameter

2 constant console-messages
1 constant read-key-message
6 constant write-character-message

\ The RP2040 clears the group when it has done the call.
: await-reply ( -- )  begin message-group c@ 0= until ;
: console-call ( function -- )  message-function c!  console-messages message-group c!  await-reply ;

: console-init ( -- )  await-reply ;
: console-emit ( char -- )  message-parameter c!  write-character-message console-call ;
\ No key is a 0, which `0= or` turns into -1.
: console-poll ( -- char | -1 )  read-key-message console-call  message-parameter c@ dup 0= or ;
fast await-reply console-call console-emit console-poll
