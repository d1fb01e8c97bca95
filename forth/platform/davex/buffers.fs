\ The transient buffers, which move with the end of the dictionary or are Davex's.

private

\ `word` fills these 35 bytes from the start, and pictured output from the end. They keep clear of
\ what it takes to start compiling a string.
: word-buffer ( -- addr )  here 16 + ;
: hold-start ( -- addr )  word-buffer ;
: hold-end ( -- addr )  pad ;

\ The dictionary ends this far short of its room, so that numbers can always be printed.
51 constant dictionary-slack

128 constant pad-size
\ A scratch buffer of 128 bytes that the system never uses.
: pad ( -- addr )  here dictionary-slack + ;

variable string-page

\ Give room for a string of u characters, in each half of `fbuff3` by turns.
: transient ( u -- addr )
  256 u> if long-string-error throw then  string-page @  dup 256 xor string-page !  fbuff3 + ;
