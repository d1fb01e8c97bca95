\ The answers of `environment?`.

after search

private

\ The table has these entries, and ends in an empty name:
\
\   | counted name | the number of cells, in a byte | the cells, the deepest first |

: query ( "name" -- )  parse-name dup c, bytes, ;
: answers ( x "name" -- )  query 1 c, , ;
: answers-2 ( d "name" -- )  query 2 c, swap , , ;
\ A word set has no cells. Its answer is true, and it stands for its extension too.
: word-set ( flag "name" -- )  if query 0 c, else parse-name 2drop then ;

create environment
  longest-counted answers /counted-string
  hold-end hold-start - answers /hold
  pad-size answers /pad
  8 answers address-unit-bits
  -7 2 / -4 = answers floored
  255 answers max-char
  $7FFFFFFF. answers-2 max-d
  $7FFF answers max-n
  $FFFF answers max-u
  $FFFFFFFF. answers-2 max-ud
  [defined] return-bottom [if] return-top 1+ return-bottom - 2/ [else] 128 [then]  \ a page
  answers return-stack-cells
  stack-cells answers stack-cells
  [module] search [if] order-limit answers wordlists [then]
  true answers core
  [module] core-ext answers core-ext
  [module] block word-set block
  [module] double word-set double
  [module] exception word-set exception
  [module] facility word-set facility
  [module] file word-set file
  [module] locals word-set locals
  [module] memory word-set memory-alloc
  [module] search word-set search-order
  [module] string word-set string
  [module] tools [if]  true answers tools  [module] assembler [module] editor and answers tools-ext  [then]
  0 c,
read-only

: without-ext ( addr u1 -- addr u2 )
  dup 4 > if  2dup + 4 - 4 s" -ext" same-name? 4 and -  then ;

: answers? ( addr u entry -- flag )  count 2dup + c@ 0= if  2swap without-ext  then  same-name? ;
: give-answer ( addr -- i*x )  count ?dup if  cells bounds do  i @  2 +loop  else drop true then ;

\ Answer a query about the system; false means that it is unknown.
override : environment? ( addr u -- false | i*x true )
  environment begin  dup c@ while
    >r 2dup r@ answers?  r> count + swap 0= while  count cells +
  repeat
    nip nip give-answer true
  else drop environment? then ;
