\ The block editor. It works on the screen that `scr` names, and `flush` saves.

editor-wordlist in-wordlist

\ List the present screen.
: list-screen ( -- )  scr @ list ;  named l
\ Give the address of line u of the present screen.
: screen-line ( u -- addr )
  dup [ #screen-lines 1- ] literal u> if numeric-argument-error throw then
  /line * scr @ block + ;  named line
\ Blank line u.
: erase-line ( u -- )  screen-line /line bl fill update ;  named el

private

: ask-line ( u1 -- addr u2 )  cr 2 .column ."  * "  scratch-line dup longest-typed-line accept ;
\ Give how many lines u1 characters take, which is at least one.
: lines-taken ( u1 -- u2 )  1 max [ /line 1- ] literal + 6 rshift ;
\ Put text into the screen from line u2 on, and give how many lines it took.
: put-lines ( addr u1 u2 -- u3 )
  screen-line >r  dup lines-taken  r@ over /line * bl fill  -rot r> swap move update ;
\ Refuse u1 characters if they take more than u2 lines.
: ?fits ( u1 u2 -- )  /line * u> if long-string-error throw then ;

public

\ Replace line u with what is typed.
: overwrite-line ( u -- )
  dup screen-line drop  dup ask-line dup 1 ?fits  rot put-lines drop ;  named o
\ Make u the present screen, and blank it.
: erase-screen ( u -- )  dup buffer /block bl fill update  scr ! ;
\ Make u the present screen, and ask for its sixteen lines. A long one runs on into the next.
: enter-screen ( u -- )
  erase-screen  #screen-lines 0 do  i ask-line  dup #screen-lines i - ?fits  i put-lines  +loop ;

private

create editor-messages
  numeric-argument-error message: No such line
end-messages
override : error-text ( code -- addr u )  editor-messages message? 0= if error-text then ;

public
forth-wordlist in-wordlist

\ Replace the first word list of the search order with the block editor's.
: editor ( -- )  editor-wordlist first-place c! ;
