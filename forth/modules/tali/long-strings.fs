\ In a file, a string with no closing quote goes on in the next line, with nothing added for the
\ break. At the keyboard it ends with its line, or one slip would swallow all that is typed after it.

private

\ Join what xt ( "text" -- addr u flag ) parses from line after line, until it meets the quote.
\ The pieces collect in the upper half of free data space, beyond the reach of the copy to come.
: join-lines ( xt -- addr u )
  >r r@ execute  from-file? 0= or if  r> drop exit  then
  dictionary-end @ unused 1 rshift - 0 2swap false begin
    >r  2over + over + dictionary-end @ u> if -18 throw then
    2over + swap dup >r move r> +
  r> 0= while  refill while  r@ execute  repeat then  r> drop ;

: quoted-piece ( "text" -- addr u flag )  [char] " parse  2dup + source + <> ;
override : parse-quoted ( "text" -- addr u )  ['] quoted-piece join-lines ;

: escaped-piece ( "text" -- addr u flag )  unescaped-text  >in @ source nip u> 0= ;
override : parse-escaped ( "text" -- addr u )  ['] escaped-piece join-lines ;
