\ The input source, and parsing it.

\ The variable that holds how far the input has been parsed.
export >in ( -- addr )

private

\ The length of the input, then its address.
create source-text  0 , 0 ,
\ What `source-id` gives.
variable source-kind
0 constant keyboard-source
-1 constant string-source
\ The name to blame for an error, as a pair like `source-text`.
create culprit  0 , 0 ,

\ Give 0 for the keyboard, -1 for a string, or the identifier of a file.
: source-id ( -- id )  source-kind @ ;
: set-source ( addr u -- )  source-text 2!  0 >in ! ;

public

\ Give the line or string that is being interpreted.
: source ( -- addr u )  source-text 2@ ;

private

\ Give the rest of the input, which is empty if `>in` has gone past its end.
: unparsed ( -- addr u )  source >in @  2dup u< if drop dup then  /string ;

\ The delimiter that stands for a space and the control characters.
[undefined] any-blank [if]  bl constant any-blank  [then]
: delimits? ( char delimiter -- flag )  dup any-blank = if  drop bl u> 0=  else = then ;

: skip-delimiters ( char -- )
  >r unparsed bounds r> -rot ?do  i c@ over delimits? 0= if leave then  1 >in +!  loop drop ;

\ Cut the last u2 characters off a string, and move `>in` past the rest. If u2 is not 0, it starts
\ with a delimiter, and `>in` goes past that too.
: take-parsed ( addr u1 u2 -- addr u3 )  tuck -  tuck swap 0= 1+ + >in +! ;

\ Parse up to char, or to the end of the input.
: parse ( char "text" -- addr u )
  >r unparsed 2dup begin  dup while  over c@ r@ delimits? 0= while  1 /string  repeat then
  r> drop nip take-parsed ;

\ Skip white space and parse a name; at the end of the input it is empty.
: parse-name ( "name" -- addr u )  any-blank dup skip-delimiters parse ;

\ Parse a name that must be there, and blame it for what goes wrong.
: need-name ( "name" -- addr u )
  parse-name dup 0= if missing-name-error throw then  2dup culprit 2! ;

255 constant longest-counted

\ Store a string with its length in front.
: place ( addr1 u addr2 -- )
  over longest-counted u> if long-string-error throw then
  2dup >r >r 1+ swap move  r> r> c! ;  \ The length goes last, as the two may overlap.

public

\ Skip leading delimiters, and parse to a counted string that lasts until the next number is printed.
: word ( char "text" -- addr )  dup skip-delimiters parse  word-buffer place  word-buffer ;
needs-interpreter source parse parse-name word
\ Give the first character of the next name.
: char ( "name" -- char )  need-name drop c@ ;

private

\ Parse to a closing bracket, and tell whether there was one.
: skip-comment ( "text" -- flag )  [char] ) parse + source + <> ;
\ Whether a comment goes on in the next line: the source is neither the keyboard nor a string.
: from-file? ( -- flag )  source-id 1+ 1 u> ;

public

\ Skip a comment up to the closing bracket.
: ( ( "text" -- )  begin  skip-comment 0= while  from-file? while  refill 0= until then then ; immediate
\ Skip the rest of the line.
: \ ( "text" -- )  source nip >in ! ; immediate
