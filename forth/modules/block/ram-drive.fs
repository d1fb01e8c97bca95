\ Blocks in data space.

private

variable ram-blocks
variable #ram-blocks

: ram-block ( u -- addr )  dup #ram-blocks @ u< 0= if -35 throw then  /block * ram-blocks @ + ;
: read-ram-block ( addr u -- )  ram-block swap /block move ;
: write-ram-block ( addr u -- )  ram-block /block move ;

override : unlink-from ( addr -- )
  dup ram-blocks @ u< if
    0 #ram-blocks !  0 ram-blocks !
    block-write-vector @ ['] write-ram-block = if empty-buffers then
  then  unlink-from ;

: define-call ( xt addr u -- )  named-header colon, compile, postpone ; ;

public

\ Keep u blank blocks in data space from now on, at the address that the new word `ramdrive` gives.
\ It also defines `block-read-ramdrive` and `block-write-ramdrive`.
: block-ramdrive-init ( u -- )
  dup unused 128 - 0 max 10 rshift u> if -8 throw then  flush
  s" ramdrive" named-header create, reveal
  dup #ram-blocks !  here ram-blocks !  /block * here over allot swap bl fill
  ['] read-ram-block dup s" block-read-ramdrive" define-call
  ['] write-ram-block dup s" block-write-ramdrive" define-call  use-driver ;
