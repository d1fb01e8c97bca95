\ The line editor. Its text lies at the top of free data space, each line ending in LF.
\ A command that cannot be done throws, and is answered with a question mark.

private

variable text-start
variable #text-lines
variable this-line
variable unsaved
\ The first and last line of the command, as a pair; and what `w` wrote, as address and length.
create line-range  4 allot
create written  4 allot

: refuse-if ( flag -- )  throw ;
: text-from ( addr -- addr u )  dictionary-end @ over - ;
: line-end ( addr1 -- addr2 )  text-from 10 scan drop ;
\ Give the address after the first u lines.
: after-lines ( u -- addr )  text-start @ swap 0 ?do  line-end 1+  loop ;

\ Move the text before addr by n bytes.
: shift-text ( addr n -- )
  >r text-start @ tuck -  over r> + dup text-start !  swap move  true unsaved ! ;

: read-text ( -- addr u )  cr scratch-line dup 255 accept ;

: insert-line ( addr u -- )
  dup [defined] dictionary-slack [if] dictionary-slack + [then]  text-start @ here - u< 0= refuse-if
  this-line @ after-lines  2dup swap invert shift-text
  1- 10 over c!  over - swap move  1 #text-lines +!  1 this-line +! ;

\ Take lines after line u, up to one that is a lone dot.
: enter-lines ( u -- )
  dup #text-lines @ u> refuse-if  this-line !
  begin  read-text 2dup s" ." same-name? 0= while  insert-line  repeat 2drop ;

\ Give the range as loop limits that count from 0.
: lines-meant ( -- u1 u2 )
  line-range 2@ swap 1-  2dup u> 0= refuse-if  over #text-lines @ u> refuse-if ;

: print-lines ( flag -- )
  lines-meant over this-line !  dup after-lines -rot do
    cr over if  i 1+ u. 9 emit  then  dup line-end tuck over - type 1+
  loop 2drop ;

: delete-lines ( -- )
  lines-meant  2dup swap - #text-lines +!  dup 1+ #text-lines @ min this-line !
  after-lines swap after-lines over - shift-text ;

: write-text ( addr -- )
  >r text-start @ text-from  r@ 0= refuse-if
  r@ over + 2 pick u>  r@ dictionary-end @ u< and refuse-if
  r@ over written 2!  dup cr u.  r> swap move  0 unsaved ! ;

\ Take a line's number, `.` or `$` off a string; n1 stands for none.
: take-line ( addr1 u1 n1 -- addr2 u2 n2 )
  >r  [char] . starts? if  r> drop this-line @ exit  then
  [char] $ starts? if  r> drop #text-lines @ exit  then
  dup >r 0 dup 2swap >number 2swap refuse-if  over r> = if drop r@ then  r> drop ;

: take-range ( addr1 u1 -- addr2 u2 n1 n2 )
  [char] % starts? >r [char] , starts? r> or if  1 #text-lines @ exit  then
  [char] ; starts? if  this-line @ #text-lines @ exit  then
  this-line @ take-line >r  [char] , starts? if r@ take-line else r@ then  r> swap ;

: last-meant ( -- u )  line-range @ ;

\ The flag tells whether the command came with a number; the result, whether to leave.
: obey ( flag1 char -- flag2 )
  case
    [char] a of  last-meant enter-lines  endof
    [char] i of  last-meant dup if 1- then enter-lines  endof
    [char] d of  delete-lines  endof
    [char] p of  false print-lines  endof
    [char] n of  true print-lines  endof
    [char] = of  last-meant dup #text-lines @ u> refuse-if  cr u.  endof
    [char] w of  dup if last-meant else written cell+ @ then write-text  endof
    [char] f of  dup if last-meant written cell+ ! else written cell+ @ cr u. then  endof
    [char] q of  unsaved @ refuse-if  drop true exit  endof
    [char] Q of  drop true exit  endof
    true refuse-if
  endcase drop false ;

: edit-command ( -- flag )
  read-text tuck take-range line-range 2!  rot over <> -rot
  dup 1 u> refuse-if  if c@ else
    drop last-meant over 0= - dup line-range 2!  [char] p
  then obey ;

public

\ Edit lines of text, and give the string that the command `w` wrote.
: ed: ( -- addr u )
  dictionary-end @ text-start !  0 #text-lines !  0 this-line !  0 unsaved !  0 dup written 2!
  base @ decimal
  begin  ['] edit-command guarded if  cr [char] ? emit false  then  until
  base !  written 2@ ;
