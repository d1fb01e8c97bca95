\ A calculator, for Gray. Its tokens are characters, and the parser is made as the file is read.

127 max-member

variable cursor
variable line-end
55 constant syntax-error

: symbol ( -- char )  cursor @ line-end @ = if 0 else cursor @ c@ then ;
: in-set? ( set -- flag )  symbol member? ;
' in-set? test-vector !

: advance ( flag -- )  0= syntax-error and throw  1 cursor +! ;
: token ( char "name" -- )  singleton ['] advance terminal ;
: digits ( -- set )  empty copy-set  [char] 9 1+ [char] 0 do  i over add-member  loop ;
: last-digit ( -- u )  cursor @ 1- c@ [char] 0 - ;

char + token plus   char - token minus  char * token times
char ( token open   char ) token close  char ^ token squared  0 token end
digits ' advance terminal digit

\ Gray recurses over the grammar, so one that is much deeper fills the 6502's return stack.
nonterminal sum

(( {{ 0 }} (( digit {{ 10 * last-digit + }} )) ++ )) <- numeral
(( numeral || open sum close )) <- atom
(( atom (( times atom {{ * }} )) ** )) <- product
(( product (( plus product {{ + }} || minus product {{ - }} )) ** )) sum rule
(( sum (( squared {{ dup * }} )) ?? end )) parser calculate

: answer ( -- )  calculate . ;
: show ( addr u -- )
  2dup type ."  = "  over + line-end ! cursor !
  ['] answer catch syntax-error = if  ." error, with " line-end @ cursor @ - . ." left"  then cr ;

: go ( -- )
  s" 1+2*3" show  s" (1-4)*3" show  s" 100-7*11^" show
  s" ((((12))))*(3+(4-(5+6*7)))" show  s" 4*(5+)-1" show  s" 9-8-7" show ;
