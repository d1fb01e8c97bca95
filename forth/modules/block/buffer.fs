\ The block buffer, and the vectors to the driver behind it.

private

1024 constant /block
64 constant /line
16 constant #screen-lines
\ The bits of `buffstatus`.
1 constant buffer-used
2 constant buffer-changed

create block-messages
  unreadable-block-error message: Cannot read the block
  unwritable-block-error message: Cannot write the block
  no-such-block-error message: No such block
end-messages
override : error-text ( code -- addr u )  block-messages message? 0= if error-text then ;

public

\ The only block buffer.
/block reserve blkbuffer ( -- addr )
\ The variable that holds the number of the block in the buffer.
variable buffblocknum ( -- addr )
\ The variable whose bit 0 tells that the buffer is in use, and bit 1 that it has changed.
variable buffstatus ( -- addr )

\ The variable that holds the driver's xt for `block-read`.
variable block-read-vector ( -- addr )
\ The variable that holds the driver's xt for `block-write`.
variable block-write-vector ( -- addr )

\ Read block u through the driver.
: block-read ( addr u -- )  block-read-vector @ execute ;
\ Write block u through the driver.
: block-write ( addr u -- )  block-write-vector @ execute ;

\ Mark the block in the buffer as changed.
: update ( -- )  buffstatus @ if  buffer-used buffer-changed or buffstatus !  then ;
\ Write the buffer if it has changed.
: save-buffers ( -- )
  buffstatus @ buffer-changed and if
    blkbuffer buffblocknum @ block-write  buffer-used buffstatus !
  then ;
\ Give up the buffer without writing it.
: empty-buffers ( -- )  0 buffstatus ! ;
\ Write the buffer if it has changed, and give it up.
: flush ( -- )  save-buffers empty-buffers ;

private

: holds-block? ( u -- flag )  buffblocknum @ = buffstatus @ and ;
: assign-buffer ( u -- )  buffblocknum !  buffer-used buffstatus ! ;

public

\ Give the buffer for block u, without reading the block.
: buffer ( u -- addr )  dup holds-block? if drop else  flush assign-buffer  then  blkbuffer ;
\ Give the buffer with block u in it.
: block ( u -- addr )
  dup holds-block? if drop else  flush  blkbuffer over block-read  assign-buffer  then  blkbuffer ;

\ The variable that holds the number of the block last listed.
variable scr ( -- addr )

private

\ Print u in decimal, at the right of a field of n columns.
: .column ( u n -- )  base @ >r decimal u.r r> base ! ;
\ Print a line, with spaces for control characters, and give the address of the next.
: .screen-line ( addr1 -- addr2 )  /line 0 do  count bl max emit  loop ;

public

\ Print block u as sixteen lines.
: list ( u -- )
  dup block  cr ." Screen #" swap dup scr ! 4 .column
  #screen-lines 0 do  cr i 2 .column space  .screen-line  loop drop cr ;

private

: use-driver ( read-xt write-xt -- )  block-write-vector !  block-read-vector ! ;

[defined] device-read-block [if]

' device-read-block ' device-write-block use-driver

\ A driver has its own, if it can tell whether a card or a disk is there.
[undefined] block-device? [if]  : block-device? ( -- flag )  -1 ;  [then]

public

\ Go back to the board's block device, and tell whether it has a file.
: block-c65-init ( -- flag )
  block-device? dup if  flush ['] device-read-block ['] device-write-block use-driver  then ;

[else]

' no-storage dup use-driver

[then]
