\ Counted strings, and strings with escapes.

private

\ Give the next character of the input, or a double quote at its end, which `>in` then goes past.
: next-char ( "c" -- char )  unparsed if c@ else drop [char] " then  1 >in +! ;
: next-digit ( "c" -- u )  next-char digit> 15 and ;

\ Each escape letter, then what it stands for. `\m` has a CR before its LF.
create escapes
  'a' c, 'bel' c,   'b' c, 'bs' c,    'e' c, 'esc' c,   'f' c, 'ff' c,
  'l' c, 'lf' c,    'm' c, 'lf' c,    'n' c, 'lf' c,    'q' c, '"' c,
  'r' c, 'cr' c,    't' c, 'tab' c,   'v' c, 'vt' c,    'z' c, 0 c,
  0 c,
read-only

\ A character that the table lacks stands for itself.
: look-up-escape ( char1 -- char2 )
  escapes begin  2dup c@ <> while  dup c@ while  2 +  repeat drop else nip 1+ c@ then ;
: next-hex-pair ( "cc" -- char )  next-digit 4 lshift next-digit or ;
: unescaped ( char1 -- char2 )  dup [char] x = if  drop next-hex-pair exit  then  look-up-escape ;

\ Add a character to a string in `scratch-line`.
: collect ( u1 char -- u2 )
  over /tib = if long-string-error throw then  over scratch-line + c! 1+ ;

\ Read what follows a backslash, and give the last character that it stands for.
: take-escape ( u1 "text" -- u2 char )
  next-char  dup [char] m = if swap 'cr' collect swap then  unescaped ;

: unescaped-text ( "text" -- addr u )
  0 begin  next-char dup [char] " <> while
    dup [char] \ = if drop take-escape then  collect
  repeat drop  scratch-line swap ;
\ The module `tali` overrides this, to go on in the next line.
: parse-escaped ( "text" -- addr u )  unescaped-text ;

public

\ As `s"`, with escapes such as \n, \t, \" and \x41.
: s\" ( "text" -- | addr u )  parse-escaped yield-string ; immediate

\ Compile the text up to a double quote as a counted string.
: c" ( "text" -- )
  parse-quoted scratch-line place  scratch-line dup c@ 1+ postpone sliteral postpone drop ;
  immediate compile-only
