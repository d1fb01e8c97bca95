\ The block editor. It works on the screen that `scr` names, and `flush` saves.

editor-wordlist in-wordlist

\ List the present screen.
: list-screen ( -- )  scr @ list ;  named l
\ Give the address of line u of the present screen.
: screen-line ( u -- addr )  dup 15 u> if -24 throw then  /line * scr @ block + ;  named line
\ Blank line u.
: erase-line ( u -- )  screen-line /line bl fill update ;  named el
\ Replace line u with what is typed.
: overwrite-line ( u -- )
  dup screen-line  swap cr 2 .column ."  * "
  dup /line accept  /line swap /string bl fill update ;  named o
\ Make u the present screen, and blank it.
: erase-screen ( u -- )  dup buffer /block bl fill update  scr ! ;
\ Make u the present screen, and ask for its sixteen lines.
: enter-screen ( u -- )  erase-screen  16 0 do  i overwrite-line  loop ;

private

create editor-messages
  -24 message No such line
end-messages
override : error-text ( code -- addr u )  editor-messages message? 0= if error-text then ;

public
forth-wordlist in-wordlist

\ Replace the first word list of the search order with the block editor's.
: editor ( -- )  editor-wordlist first-place c! ;
