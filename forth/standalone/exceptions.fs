\ Exceptions. In a program with no `catch`, all but the report folds away.

private

\ The CPU's stack pointer within the innermost `catch`.
2 reserve catch-frame
variable catching
variable thrown
\ The code and the text of an exception that ends the program. A host watches the code.
6 reserve uncaught

\ Print in decimal, with little code.
: report-number ( u -- )
  10000 begin  2dup u< over 1 > and  while  0 10 um/mod nip  repeat
  begin  >r  [char] 0 swap  begin dup r@ u< 0= while  r@ - swap 1+ swap  repeat  swap emit
    r> 0 10 um/mod nip  dup 0= until  2drop ;

: give-up ( n -- )
  dup -2 = if  abort-text 2@ uncaught cell+ 2!  then  dup uncaught !
  dup -2 = if  abort-text 2@ type cr  then
  dup 2 + 1 u> if  ." Exception "  dup 0< if  [char] - emit negate  then  report-number cr  else drop then
  bye ;

override : throw ( i*x n -- i*x | j*x n )
  ?dup if  catching @ if  thrown ! (unwind)  then  give-up  then ;

override : catch ( i*x xt -- j*x 0 | i*x n )
  >r depth r> swap >r  1 catching +!  (try)  -1 catching +!
  thrown @ dup if  0 thrown !  r> swap >r (set-depth) r>  else  r> drop  then ;

: division-by-zero ( -- )  -10 throw ;
