\ Conditional compilation.

\ Test whether the next name is a word.
: [defined] ( "name" -- flag )  need-name find-name 0= 0= ; immediate
\ Test whether the next name is not a word.
: [undefined] ( "name" -- flag )  need-name find-name 0= ; immediate

private

\ Count the `[if]`s that are being skipped. An `[else]` ends only the outermost.
: nesting ( n1 addr u -- n2 )
  2dup s" [if]" same-name? if  2drop 1+ exit  then
  2dup s" [then]" same-name? if  2drop 1- exit  then
  s" [else]" same-name? over 1 = and + ;

: skip-branch ( "text" -- )
  1 begin
    parse-name dup if  over c@ [char] [ = if nesting else 2drop then
    else  2drop refill 0= if mismatch then  then
  ?dup 0= until ;

public

\ On a false flag, skip the input to the matching `[else]` or `[then]`.
: [if] ( flag -- )  0= if skip-branch then ; immediate
\ Skip the input to the matching `[then]`.
: [else] ( -- )  skip-branch ; immediate
\ End an `[if]`.
: [then] ( -- )  ; immediate
