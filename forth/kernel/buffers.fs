\ The transient buffers of a machine that has RAM to spare.

private

256 constant /tib

\ `word` fills this from the start, and pictured output from the end.
258 reserve word-buffer
word-buffer 258 + constant hold-end
hold-end 128 - constant hold-start
\ Room for a line's worth of text that is used at once.
word-buffer constant scratch-line

\ Where the image shares RAM with the dictionary, the buffers below are half as long.
[defined] shares-ram [if] 128 [else] 256 [then] constant pad-size

\ A scratch buffer that the system never uses: 256 bytes, or 128 in an image that shares RAM.
pad-size reserve pad ( -- addr )

\ Interpreted strings fill two buffers by turns, so the last two are whole, and more if they are short.
pad-size dup + reserve strings
variable strings-used
pad-size 1 - constant pad-mask

\ Give room for a string of u characters.
: transient ( u -- addr )
  dup pad-size u> if -18 throw then
  strings-used @  2dup pad-mask and + pad-size u> if  pad-mask or 1+  then
  [ pad-size pad-mask + ] literal and  tuck + strings-used !  strings + ;
