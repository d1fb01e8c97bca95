\ The transient buffers of a machine that has RAM to spare.

private

256 constant /tib

\ `word` fills this from the start, and pictured output from the end.
258 reserve word-buffer
word-buffer 258 + constant hold-end
hold-end 128 - constant hold-start

\ A scratch buffer of 256 bytes that the system never uses.
256 reserve pad ( -- addr )

\ Interpreted strings take turns in a ring, so that the last two are always whole.
768 constant /strings
/strings reserve strings
variable strings-used

\ Give room for a string of u characters.
: transient ( u -- addr )
  dup /tib u> if -18 throw then
  dup strings-used @ + /strings > if 0 strings-used ! then
  strings-used @ strings +  swap strings-used +! ;
