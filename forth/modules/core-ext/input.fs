\ Marking a place in the input, and going back to it.

private

\ What tells this line from the others of its source. Modules override both for their own sources.
: input-place ( -- x1 x2 )  source ;
\ Make that line the input again, and tell whether that could be done.
: seek-input ( x1 x2 -- flag )  input-place rot = -rot = and ;

[defined] host-file [if]
override : input-place ( -- x1 x2 )  source-id host-file = if host-line 0 else input-place then ;
override : seek-input ( x1 x2 -- flag )
  source-id host-file = if  drop host-seek refill  else seek-input then ;
[then]

\ What `save-input` gives: `>in`, the two cells of `input-place`, and `source-id`.
4 constant #input-cells

public

\ Describe the present place in the input, for `restore-input`.
: save-input ( -- x1 x2 x3 x4 4 )  >in @ input-place source-id #input-cells ;
\ Go back to a saved place; true means that it is out of reach.
: restore-input ( i*x n -- flag )
  dup #input-cells <> if  0 ?do drop ?stack loop true exit  then
  drop source-id = if seek-input else 2drop false then
  if >in ! false else drop true then ;
