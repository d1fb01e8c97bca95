\ Ctrl-P and Ctrl-N recall earlier lines.
\
\ The lines go round a ring, each as the place of the line before and a counted string. A place
\ counts bytes from the start for ever, so a line is whole while it is less than a ring's length back.

private

1024 constant /history
/history reserve history

\ The place for the next line, that of the newest, and how many lines back the editor is.
variable history-end  /history 1+ history-end !
variable newest-line
variable lines-back

: >history ( place -- addr )  [ /history 1- ] literal and history + ;
: kept? ( place -- flag )  history-end @ swap - /history u> 0= ;

\ A line that would pass the end of the ring goes to its start.
: keep-line ( addr u -- )
  255 min  history-end @
  2dup >history + [ history /history + 3 - ] literal u> if  [ /history 1- ] literal or 1+  then
  2dup + 3 + history-end !  newest-line @ over newest-line !  swap >history tuck !
  2 + 2dup c! 1+ swap cmove ;

\ Go back at most n lines, and give the place there and how many it was.
: earlier-line ( n1 -- place n2 )
  >r 0 0 newest-line @ begin  over r@ < over kept? and while
    rot drop tuck >history @ swap 1+ swap
  repeat drop r> drop ;

\ Replace what has been typed with the line that is step further back; 0 back is an empty line.
: recall ( addr size n1 step -- addr size n2 )
  lines-back @ + earlier-line lines-back ! >r
  begin dup while rub-out repeat
  lines-back @ if
    drop 2dup r@ >history 2 + count rot min  dup >r 2dup type rot swap move r>
  then r> drop ;

override : edit-line ( addr size n1 char -- addr size n2 )
  dup 16 = if drop 1 recall exit then  dup 14 = if drop -1 recall exit then  edit-line ;

override : read-keys ( addr size -- n )
  0 lines-back !  2dup read-keys  dup >r min  dup 0 > if keep-line else 2drop then r> ;

\ These run for every line of a paste.
[module] optimizer [if]
fast >history keep-line read-keys
[then]
