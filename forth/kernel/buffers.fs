\ The transient buffers of a machine that has RAM to spare.

private

256 constant /tib

\ `word` fills this from the start, and pictured output from the end.
258 reserve word-buffer
word-buffer 258 + constant hold-end
hold-end 128 - constant hold-start

\ Where the image shares RAM with the dictionary, the buffers below are half as long.
[defined] shares-ram [if] 128 [else] 256 [then] constant pad-size

\ A scratch buffer that the system never uses: 256 bytes, or 128 in an image that shares RAM.
pad-size reserve pad ( -- addr )

\ Interpreted strings take turns in two buffers.
pad-size dup + reserve strings
variable string-turn

\ Give room for a string of u characters.
: transient ( u -- addr )
  pad-size u> if -18 throw then  string-turn @ pad-size xor dup string-turn !  strings + ;
