\ Exceptions and their messages. The machine supplies `(catch)` and `(throw)`.

private

\ The text of the last `abort"`, as length and address.
create abort-text  0 , 0 ,

\ Unless n is 0, return from the innermost `catch` with n.
: throw ( i*x n -- i*x | j*x n )  ?dup if (throw) then ;

\ The `catch` of the system's own words, which have no locals to restore.
: guarded ( i*x xt -- j*x 0 | i*x n )
  unfinished @ >r  (catch)  dup if  unfinished @ r@ <> if abandon then  then  r> drop ;
\ Run xt and give 0, or the code that it threw with the stack as deep as before.
: catch ( i*x xt -- j*x 0 | i*x n )  guarded ;

: (abort") ( flag addr u -- )  rot if  abort-text 2!  -2 throw  then 2drop ;

public

\ Empty the stacks and go back to the prompt.
: abort ( i*x -- )  -1 throw ;
never-returns abort

private

\ A table of messages has for each a code byte and a counted string, and ends in an empty one.
: message ( code "text" -- )  c,  0 parse dup c, bytes, ;
: end-messages ( -- )  0 ,  read-only ;

\ Gives an empty string for a code that the table lacks.
: find-message ( code table -- addr u )
  begin  2dup c@ -256 or <>  over 1+ c@ and while  1+ count +  repeat  nip 1+ count ;

: message? ( code table -- addr u true | code false )
  over swap find-message dup if  rot drop true  else nip then ;

create messages
  -3 message Data stack overflow
  -4 message Data stack underflow
  -5 message Return stack overflow
  -8 message Dictionary full, or too much given back
 -10 message Division by zero
 -13 message Undefined word or invalid number
 -14 message Interpreting a compile-only word
 -16 message A name must follow
 -17 message Pictured string too long
 -18 message Line or string too long
 -22 message Unbalanced control structure
 -29 message Already in compile mode
 -31 message Not a word made by CREATE
 -32 message Wrong kind of word
end-messages

\ Gives an empty string for an unknown code. A module overrides this to add its own.
: error-text ( code -- addr u )  messages find-message ;

: .culprit ( -- )  culprit 2@ dup if  [char] > emit type ." < "  else 2drop then ;

\ Print the line that tells of an uncaught exception.
: report ( code -- )
  dup -1 = if drop exit then
  dup -2 = if  drop abort-text 2@ type  else
    .culprit dup error-text dup if  type drop  else
      2drop ." Exception "  base @ swap decimal s>d d>text type base !
    then
  then cr ;
