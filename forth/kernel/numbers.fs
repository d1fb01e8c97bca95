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

\ Give the value of a letter in either case, from 10 up, or else 65535, which no radix is above.
: letter>digit ( char -- u )  bl or [char] a -  dup 10 +  swap 25 u> or ;
\ The same for any digit.
: digit> ( char -- u )  [char] 0 - dup 9 u> if  [char] 0 + letter>digit  then ;

\ Make u the last digit of a number. Most numbers fit a cell, and need only one multiplication.
\ The digit and the high cell's product make up one double, and the low cell's product the other.
: append-digit ( u ud1 -- ud2 )  dup if base @ * then  swap base @ um*  d+ ;

public

\ Add digits to ud1 as far as the string has them, and give the rest of the string.
: >number ( ud1 addr1 u1 -- ud2 addr2 u2 )
  begin dup while
    over c@ digit> dup base @ u< 0= if drop exit then
    -rot >r >r  -rot append-digit  r> r> 1 /string
  repeat ;

private

\ Take the first character off a string if it is char.
: starts? ( addr1 u1 char -- addr2 u2 flag )
  over if  >r over c@ r> =  dup >r negate /string r>  else drop false then ;

\ The radixes of the prefixes `#`, `$` and `%`, whose codes follow one another.
create prefix-radixes  10 c, 16 c, 2 c,  read-only

\ Take a radix prefix off a string, and set `base` by it.
: take-radix ( addr1 u1 -- addr2 u2 )
  over c@ [char] # - dup 3 u< if  prefix-radixes + c@ base !  1 /string  else drop then ;

\ Whether a string is a character between single quotes.
: character? ( addr u -- flag )
  3 =  over c@ [char] ' = and  swap 2 + c@ [char] ' = and ;

\ Convert the digits at the front of a string, and tell whether there were any.
: take-digits ( addr1 u1 -- ud addr2 u2 flag )  dup >r  0 dup 2swap >number  dup r> u< ;

\ Give how many cells a number has, by what follows its digits: 1 for nothing, 2 for a dot, else 0.
: ending>cells ( addr u -- n )  dup if  1 =  swap c@ [char] . = and  2 and  else 2drop 1 then ;

\ Convert a string in the present base, and give how many cells the number has, or 0 if it is none.
: unsigned-number ( addr u -- ud n )  take-digits >r  ending>cells r> and ;
: signed-number ( addr u -- d n )  [char] - starts? >r  unsigned-number  -rot r> ?dnegate rot ;

\ Keep the n low cells of a double.
: keep-cells ( d n -- 0 | n 1 | d 2 )  dup 2 < if  nip dup 0= if nip then  then ;

\ Convert as the interpreter does. Gives how many cells the number has, or 0 if it is none.
: number? ( addr u -- 0 | n 1 | d 2 )
  2dup character? if  drop 1+ c@ 1 exit  then
  base @ >r  take-radix signed-number  r> base !  keep-cells ;
