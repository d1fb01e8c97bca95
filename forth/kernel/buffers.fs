\ The transient buffers of a machine that has RAM to spare.

private

256 constant /tib

\ `word` fills this from the start, and pictured output from the end.
258 reserve word-buffer
word-buffer 258 + constant hold-end
hold-end 128 - constant hold-start

\ A scratch buffer of 256 bytes that the system never uses.
256 reserve pad ( -- addr )

\ Interpreted strings take turns in two buffers.
/tib dup + reserve strings
variable string-turn

\ Give room for a string of u characters.
: transient ( u -- addr )
  /tib u> if -18 throw then  string-turn @ /tib xor dup string-turn !  strings + ;
