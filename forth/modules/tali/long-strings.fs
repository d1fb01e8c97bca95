\ In a file, a string with no closing quote goes on in the next line, with nothing added for the
\ break. At the keyboard it ends with its line, or one slip would swallow all that is typed after it.

private

\ The pieces collect in the upper half of free data space, beyond the reach of the copy to come.
: no-pieces ( -- addr 0 )  dictionary-end @ unused 1 rshift - 0 ;
: add-piece ( addr1 u1 addr2 u2 -- addr1 u3 )
  2over + over + dictionary-end @ u> if long-string-error throw then
  2over + swap dup >r move r> + ;

\ Join what xt ( "text" -- addr u flag ) parses from line after line, until it meets the quote.
: join-lines ( xt -- addr u )
  >r r@ execute  from-file? 0= or if  r> drop exit  then
  no-pieces 2swap false begin  >r add-piece r> 0= while  refill while  r@ execute  repeat then
  r> drop ;

: quoted-piece ( "text" -- addr u flag )  [char] " parse  2dup + source + <> ;
override : parse-quoted ( "text" -- addr u )  ['] quoted-piece join-lines ;

: escaped-piece ( "text" -- addr u flag )  unescaped-text  >in @ source nip u> 0= ;
override : parse-escaped ( "text" -- addr u )  ['] escaped-piece join-lines ;
