\ Blocks in data space.

private

variable ram-blocks
variable #ram-blocks

: ram-block ( u -- addr )
  dup #ram-blocks @ u< 0= if no-such-block-error throw then  /block * ram-blocks @ + ;
: read-ram-block ( addr u -- )  ram-block swap /block move ;
: write-ram-block ( addr u -- )  ram-block /block move ;

\ Forgetting `ramdrive` takes its blocks away.
override : unlink-from ( addr -- )
  dup ram-blocks @ u< if
    0 #ram-blocks !  0 ram-blocks !
    block-write-vector @ ['] write-ram-block = if empty-buffers then
  then  unlink-from ;

\ Define a word of that name which runs xt.
: define-call ( xt addr u -- )  named-header colon, compile, postpone ; ;

\ Room for the three words that `block-ramdrive-init` defines.
128 constant /ramdrive-words
: blocks-that-fit ( -- u )  unused /ramdrive-words - 0 max 10 rshift ;
: blank-blocks, ( u -- )  /block * here over allot swap bl fill ;

public

\ Keep u blank blocks in data space from now on, at the address that the new word `ramdrive` gives.
\ It also defines `block-read-ramdrive` and `block-write-ramdrive`.
: block-ramdrive-init ( u -- )
  dup blocks-that-fit u> if dictionary-full-error throw then  flush
  s" ramdrive" named-header create, reveal
  dup #ram-blocks !  here ram-blocks !  blank-blocks,
  ['] read-ram-block dup s" block-read-ramdrive" define-call
  ['] write-ram-block dup s" block-write-ramdrive" define-call  use-driver ;
