\ Ctrl-P and Ctrl-N recall earlier lines.
\
\ The lines go round a ring, each as the place of the line before and a counted string. A place
\ counts bytes from the start for ever, so a line is whole while it is less than a ring's length back.
\
\   | the place of the line before | length | text |

private

1024 constant /history
/history reserve history
3 constant /line-head

\ The place for the next line, that of the newest, and how many lines back the editor is.
variable history-end  /history 1+ history-end !
variable newest-line
variable lines-back

: >history ( place -- addr )  [ /history 1- ] literal and history + ;
: kept? ( place -- flag )  history-end @ swap - /history u> 0= ;

\ A line that would pass the end of the ring goes to its start.
: keep-line ( addr u -- )
  longest-counted min  history-end @                      \ addr u place
  2dup >history + [ history /history + /line-head - ] literal u> if
    [ /history 1- ] literal or 1+
  then
  2dup + /line-head + history-end !
  newest-line @ over newest-line !  swap >history tuck !  \ addr u where, with its link stored
  2 + 2dup c! 1+ swap cmove ;

\ Go back at most n lines, and give the place there and how many it was.
: earlier-line ( n1 -- place n2 )
  >r 0 0 newest-line @ begin  over r@ < over kept? and while  \ place n2 the-place-before
    rot drop tuck >history @ swap 1+ swap
  repeat drop r> drop ;

: kept-line ( place -- addr u )  >history 2 + count ;
: rub-out-all ( n -- 0 )  begin dup while rub-out repeat ;
\ Print as much of a string as fits, and put that into the buffer at addr1.
: retype ( addr1 size addr2 u1 -- u2 )  rot min  dup >r 2dup type rot swap move r> ;

\ Replace what has been typed with the line that is step further back; 0 back is an empty line.
: recall ( addr size n1 step -- addr size n2 )
  lines-back @ + earlier-line lines-back ! >r  rub-out-all
  lines-back @ if  drop 2dup r@ kept-line retype  then  r> drop ;

override : edit-line ( addr size n1 char -- addr size n2 )
  dup 'ctrl-p' = if drop 1 recall exit then
  dup 'ctrl-n' = if drop -1 recall exit then  edit-line ;

override : read-keys ( addr size -- n )
  0 lines-back !  2dup read-keys  dup >r min  dup 0 > if keep-line else 2drop then r> ;

\ These run for every line of a paste.
[module] optimizer [if]
fast >history keep-line read-keys
[then]
