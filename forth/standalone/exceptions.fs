\ Exceptions. In a program with no `catch`, all but the report folds away.

private

\ The CPU's stack pointer within the innermost `catch`.
2 reserve catch-frame
\ How many `catch`es are open, and the code that is on its way to the innermost, or 0.
variable catching
variable thrown
\ The code and the text of an exception that ends the program. The host watches the code.
6 reserve uncaught

\ Print in decimal, with little code: a digit counts how often its weight can be taken away.
: report-number ( u -- )
  10000 begin  2dup u< over 1 > and  while  0 10 um/mod nip  repeat  \ the first digit's weight
  begin  >r  [char] 0 swap  begin dup r@ u< 0= while  r@ - swap 1+ swap  repeat  swap emit
    r> 0 10 um/mod nip  dup 0= until  2drop ;

\ End the program after an exception that nothing catches. `abort` and `abort"` show no number.
: give-up ( n -- )
  dup abort"-error = if  abort-text 2@ uncaught cell+ 2!  then  dup uncaught !
  dup abort"-error = if  abort-text 2@ type cr  then
  dup [ abort"-error negate ] literal + 1 u> if
    ." Exception "  dup 0< if  [char] - emit negate  then  report-number cr
  else drop then  bye ;

override : throw ( i*x n -- i*x | j*x n )
  ?dup if  catching @ if  thrown ! (unwind)  then  give-up  then ;

\ An interrupt's `catch` may come while a code is on its way to another, so each sets that code aside.
: swap-thrown ( n1 -- n2 )  thrown @ swap thrown ! ;

\ The depth waits on the return stack, to be set again after a `throw`.
override : catch ( i*x xt -- j*x 0 | i*x n )
  >r depth r> swap >r  0 swap-thrown >r  1 catching +!  (try)  -1 catching +!
  r> swap-thrown dup if  r> swap >r (set-depth) r>  else  r> drop  then ;

: division-by-zero ( -- )  zero-divisor-error throw ;
\ What stands for a word that needs the dictionary, where an `execute` may or may not lead.
: lacks-dictionary ( -- )  unsupported-word-error throw ;
