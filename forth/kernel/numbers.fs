\ Numbers to text and back.

\ The variable that holds the radix of numbers.
export base ( -- addr )
\ Read and print numbers in base ten.
: decimal ( -- )  10 base ! ;

private

\ The start of the pictured string, which grows down from `hold-end`.
variable held  hold-end held !

\ The characters that lie between `9` and `A`.
'A' '9' - 1 - constant digit-gap
: >digit ( u -- char )  dup 9 > digit-gap and + [char] 0 + ;

public

\ Start a pictured string.
: <# ( -- )  hold-end held ! ;
\ Put a character at the front of the pictured string.
: hold ( char -- )
  held @ hold-start = if hold-overflow-error throw then  -1 held +!  held @ c! ;
\ Put a minus at the front of the pictured string if n is negative.
: sign ( n -- )  0< if [char] - hold then ;
\ Move the lowest digit of ud1 to the front of the pictured string.
: # ( ud1 -- ud2 )  base @ ud/mod rot >digit hold ;
\ Move all the digits of ud1, at least one, to the front of the pictured string.
: #s ( ud1 -- ud2 )  begin # 2dup or 0= until ;
\ End the pictured string and give it.
: #> ( xd -- addr u )  2drop held @ hold-end over - ;

private

: d>text ( d -- addr u )  tuck dabs <# #s rot sign #> ;
\ Print a string at the right of a field of n columns.
: type-right ( addr u n -- )  over - spaces type ;
\ Print a double and a space.
: d. ( d -- )  d>text type space ;

public

\ Print a number and a space.
: . ( n -- )  s>d d. ;
\ Print a number without a sign, and a space.
: u. ( u -- )  0 d. ;

private

\ More than any radix.
255 constant not-a-digit

\ Give the value of a letter in either case, from 10 up, or `not-a-digit`.
: letter>digit ( char -- u )
  bl or [char] a -  dup 25 u> if  drop [ not-a-digit 10 - ] literal  then  10 + ;
\ Give the value of a digit in either case, or `not-a-digit`.
: digit> ( char -- u )  [char] 0 - dup 9 u> if  [char] 0 + letter>digit  then ;
: ud* ( ud1 u -- ud2 )  tuck * >r um* r> + ;

public

\ Add digits to ud1 as far as the string has them, and give the rest of the string.
: >number ( ud1 addr1 u1 -- ud2 addr2 u2 )
  begin dup while
    over c@ digit> dup base @ u< 0= if drop exit then
    >r 2swap base @ ud* r> 0 d+ 2swap  1 /string
  repeat ;

private

\ Take the first character off a string if it is char.
: starts? ( addr1 u1 char -- addr2 u2 flag )
  over if  >r over c@ r> =  dup >r negate /string r>  else drop false then ;

\ Take a radix prefix off a string, and set `base` by it.
: take-radix ( addr1 u1 -- addr2 u2 )
  over c@ [char] # - dup 3 u< if  s" :@2" drop + c@ [char] 0 - base !  1 /string  else drop then ;

: character? ( addr u -- flag )
  3 =  over c@ [char] ' = and  swap 2 + c@ [char] ' = and ;

\ Convert as the interpreter does. Gives how many cells the number has, or 0 if it is none.
: number? ( addr u -- 0 | n 1 | d 2 )
  2dup character? if  drop 1+ c@ 1 exit  then
  base @ >r  take-radix  [char] - starts? >r
  dup >r  0 dup 2swap >number  dup r> = r> r> base ! >r >r
  [char] . starts?  swap r> or if  2drop r> drop 2drop 0 exit  then
  nip r> swap >r ?dnegate r> if 2 else drop 1 then ;
