\ Counted strings, and strings with escapes.

private

\ Give the next character of the input, or a double quote at its end, which `>in` then goes past.
: next-char ( "c" -- char )  unparsed if c@ else drop [char] " then  1 >in +! ;
: next-digit ( "c" -- u )  next-char digit> 15 and ;

\ Each escape letter, then what it stands for.
create escapes
  char a c, 7 c,    char b c, 8 c,    char e c, 27 c,   char f c, 12 c,
  char l c, 10 c,   char m c, 10 c,   char n c, 10 c,   char q c, 34 c,
  char r c, 13 c,   char t c, 9 c,    char v c, 11 c,   char z c, 0 c,
  0 c,
read-only

: unescaped ( char1 -- char2 )
  dup [char] x = if  drop next-digit 4 lshift next-digit or exit  then
  escapes begin  2dup c@ <> while  dup c@ while  2 +  repeat drop else nip 1+ c@ then ;

\ Add a character to a string in `scratch-line`.
: collect ( u1 char -- u2 )  over /tib = if -18 throw then  over scratch-line + c! 1+ ;

: unescaped-text ( "text" -- addr u )
  0 begin  next-char dup [char] " <> while
    dup [char] \ = if
      drop next-char  dup [char] m = if swap 13 collect swap then  unescaped
    then collect
  repeat drop  scratch-line swap ;
: parse-escaped ( "text" -- addr u )  unescaped-text ;

public

\ As `s"`, with escapes such as \n, \t, \" and \x41.
: s\" ( "text" -- | addr u )  parse-escaped yield-string ; immediate

\ Compile the text up to a double quote as a counted string.
: c" ( "text" -- )
  parse-quoted scratch-line place  scratch-line dup c@ 1+ postpone sliteral postpone drop ;
  immediate compile-only
