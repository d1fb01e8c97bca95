\ The block device of the c65 simulator: an action, a status, a block number and an address.

private

: block-action ( action -- status )  block-device c!  block-device 1+ c@ ;

\ Neither RAM nor ROM answers an unknown action with $FF and then a probe with 0.
: block-device? ( -- flag )  3 block-action $FF =  0 block-action 0= and ;

: transfer-block ( addr u action -- status )
  block-device? 0= if no-storage then
  >r  block-device 2 + !  block-device 4 + !  r> block-action ;

\ The device leaves the buffer as it is beyond the end of its file.
: device-read-block ( addr u -- )  over 1024 bl fill  1 transfer-block if -33 throw then ;
: device-write-block ( addr u -- )  2 transfer-block if -34 throw then ;
