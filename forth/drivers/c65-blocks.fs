\ The block device of the c65 simulator: an action, a status, a block number and an address.

require throw-codes.fs

private

block-device 2 + constant block-device-number
block-device 4 + constant block-device-address

0 constant probe-action
1 constant read-block-action
2 constant write-block-action
3 constant unknown-action

: block-action ( action -- status )  block-device c!  block-device 1+ c@ ;

\ Neither RAM nor ROM answers an unknown action with $FF and then a probe with 0.
: block-device? ( -- flag )  unknown-action block-action $FF =  probe-action block-action 0= and ;

: transfer-block ( addr u action -- status )
  block-device? 0= if no-storage then
  >r  block-device-number !  block-device-address !  r> block-action ;

\ The device leaves the buffer as it is beyond the end of its file.
: device-read-block ( addr u -- )
  over 1024 bl fill  read-block-action transfer-block if unreadable-block-error throw then ;
: device-write-block ( addr u -- )
  write-block-action transfer-block if unwritable-block-error throw then ;
