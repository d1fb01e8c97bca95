\ Ctrl-P and Ctrl-N recall the last eight lines.

private

8 constant #lines
\ Each slot holds a counted string.
#lines 256 * reserve past-lines

\ How many lines have been kept, up to `#lines`; the slot for the next; how far back we are.
variable lines-kept
variable next-slot
variable lines-back

: slot ( n -- addr )  next-slot @ swap - #lines 1- and 8 lshift past-lines + ;

: keep-line ( addr u -- )
  255 min 0 slot place  1 next-slot +!  lines-kept @ 1+ #lines min lines-kept ! ;

\ Replace what has been typed with the line that is step further back; 0 back is an empty line.
: recall ( addr size n1 step -- addr size n2 )
  lines-back @ + 0 max lines-kept @ min lines-back !
  begin dup while rub-out repeat
  lines-back @ if
    drop 2dup lines-back @ slot count rot min  dup >r 2dup type rot swap move r>
  then ;

override : edit-line ( addr size n1 char -- addr size n2 )
  dup 16 = if drop 1 recall exit then  dup 14 = if drop -1 recall exit then  edit-line ;

override : read-keys ( addr size -- n )
  0 lines-back !  2dup read-keys  dup >r min  dup 0> if keep-line else 2drop then r> ;
