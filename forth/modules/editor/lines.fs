\ The line editor. Its text lies at the top of free data space, each line ending in LF.
\ A command that cannot be done throws, and is answered with a question mark.
\
\   here ... free ... | line 1 LF | line 2 LF | ... |
\                     ^ text-start                  ^ dictionary-end

private

255 constant longest-typed-line

variable text-start
variable #text-lines
variable this-line
variable unsaved
\ The first and last line of the command, as a pair; and what `w` wrote, as address and length.
create line-range  4 allot
create written  4 allot

: refuse-if ( flag -- )  throw ;
: text-from ( addr -- addr u )  dictionary-end @ over - ;
: line-end ( addr1 -- addr2 )  text-from 'lf' scan drop ;
\ Give the address after the first u lines.
: after-lines ( u -- addr )  text-start @ swap 0 ?do  line-end 1+  loop ;

\ Move the text before addr by n bytes.
: shift-text ( addr n -- )
  >r text-start @ tuck -  over r> + dup text-start !  swap move  true unsaved ! ;

: read-text ( -- addr u )  cr scratch-line dup longest-typed-line accept ;

: ?text-room ( u -- )
  [defined] dictionary-slack [if] dictionary-slack + [then]  text-start @ here - u< 0= refuse-if ;
\ Make room for u characters and an LF after the present line, and give where that room ends.
: open-gap ( u -- u addr )  this-line @ after-lines  2dup swap invert shift-text ;
: fill-gap ( addr1 u addr2 -- )  1- 'lf' over c!  over - swap move ;

: insert-line ( addr u -- )  dup ?text-room  open-gap fill-gap  1 #text-lines +!  1 this-line +! ;

\ Take lines after line u, up to one that is a lone dot.
: enter-lines ( u -- )
  dup #text-lines @ u> refuse-if  this-line !
  begin  read-text 2dup s" ." same-name? 0= while  insert-line  repeat 2drop ;

\ Give the range as loop limits that count from 0.
: lines-meant ( -- u1 u2 )
  line-range 2@ swap 1-  2dup u> 0= refuse-if  over #text-lines @ u> refuse-if ;

\ Print a line, and give the address of the next.
: print-line ( addr1 -- addr2 )  dup line-end tuck over - type 1+ ;

: print-lines ( numbered? -- )
  lines-meant over this-line !  dup after-lines -rot do
    cr over if  i 1+ u. 'tab' emit  then  print-line
  loop 2drop ;

: delete-lines ( -- )
  lines-meant  2dup swap - #text-lines +!  dup 1+ #text-lines @ min this-line !
  after-lines swap after-lines over - shift-text ;

\ Copy the text to addr, and print its length.
: write-text ( addr -- )
  >r text-start @ text-from  r@ 0= refuse-if
  r@ over + 2 pick u>  r@ dictionary-end @ u< and refuse-if  \ The copy would overlap the text.
  r@ over written 2!  dup cr u.  r> swap move  0 unsaved ! ;

\ Take a line's number, `.` or `$` off a string; n1 stands for none.
: take-line ( addr1 u1 n1 -- addr2 u2 n2 )
  >r  [char] . starts? if  r> drop this-line @ exit  then
  [char] $ starts? if  r> drop #text-lines @ exit  then
  dup >r 0 dup 2swap >number 2swap refuse-if  over r> = if drop r@ then  r> drop ;

\ Take a range off a string, and give its first and last line: `%` or `,` for all, `;` for the rest,
\ or up to two lines with a comma between them.
: take-range ( addr1 u1 -- addr2 u2 n1 n2 )
  [char] % starts? >r [char] , starts? r> or if  1 #text-lines @ exit  then
  [char] ; starts? if  this-line @ #text-lines @ exit  then
  this-line @ take-line >r  [char] , starts? if r@ take-line else r@ then  r> swap ;

: last-meant ( -- u )  line-range @ ;

\ Do the command of that letter, and tell whether to leave the editor.
: obey ( ranged? char -- flag )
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

\ Read a command and set `line-range`. Give whether it came with a range, and the rest of it.
: read-command ( -- ranged? addr u )  read-text tuck take-range line-range 2!  rot over <> -rot ;
\ With no letter, a command prints the last line of its range, or else the next line.
: default-command ( ranged? -- ranged? char )  last-meant over 0= - dup line-range 2!  [char] p ;

: edit-command ( -- flag )
  read-command dup 1 u> refuse-if  if c@ else drop default-command then  obey ;

public

\ Edit lines of text, and give the string that the command `w` wrote.
: ed: ( -- addr u )
  dictionary-end @ text-start !  0 #text-lines !  0 this-line !  0 unsaved !  0 dup written 2!
  base @ decimal
  begin  ['] edit-command guarded if  cr [char] ? emit false  then  until
  base !  written 2@ ;
