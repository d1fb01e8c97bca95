\ Exceptions and their messages. The machine supplies `(catch)` and `(throw)`.

private

\ The text of the last `abort"`, as length and address.
create abort-text  0 , 0 ,

\ Unless n is 0, return from the innermost `catch` with n.
: throw ( i*x n -- i*x | j*x n )  ?dup if (throw) then ;

\ The `catch` of the system's own words, which have no locals to restore. A definition that xt
\ has started is forgotten if it throws.
: guarded ( i*x xt -- j*x 0 | i*x n )
  unfinished @ >r  (catch)  dup if  unfinished @ r@ <> if abandon then  then  r> drop ;
\ Run xt and give 0, or the code that it threw with the stack as deep as before.
: catch ( i*x xt -- j*x 0 | i*x n )  guarded ;

: (abort") ( flag addr u -- )  rot if  abort-text 2!  abort"-error throw  then 2drop ;

public

\ Empty the stacks and go back to the prompt.
: abort ( i*x -- )  abort-error throw ;
never-returns abort

private

\ A table of messages is for codes from -256 to -1. It has these entries, and ends in an empty one:
\
\   | the code's low byte | length | text |
: message: ( code "text" -- )  c,  0 parse dup c, bytes, ;
: end-messages ( -- )  0 ,  read-only ;

: message-code ( entry -- code )  c@ -256 or ;

\ Gives an empty string for a code that the table lacks.
: find-message ( code table -- addr u )
  begin  2dup message-code <>  over 1+ c@ and while  1+ count +  repeat  nip 1+ count ;

: message? ( code table -- addr u true | code false )
  over swap find-message dup if  rot drop true  else nip then ;

create messages
  stack-overflow-error   message: Data stack overflow
  stack-underflow-error  message: Data stack underflow
  return-overflow-error  message: Return stack overflow
  dictionary-full-error  message: Dictionary full, or too much given back
  zero-divisor-error     message: Division by zero
  undefined-word-error   message: Undefined word or invalid number
  compile-only-error     message: Interpreting a compile-only word
  missing-name-error     message: A name must follow
  hold-overflow-error    message: Pictured string too long
  long-string-error      message: Line or string too long
  control-mismatch-error message: Unbalanced control structure
  compiler-nesting-error message: Already in compile mode
  not-created-error      message: Not a word made by CREATE
  wrong-word-error       message: Wrong kind of word
end-messages

\ Gives an empty string for an unknown code. A module overrides this to add its own.
: error-text ( code -- addr u )  messages find-message ;

: .culprit ( -- )  culprit 2@ dup if  [char] > emit type ." < "  else 2drop then ;

: .signed-decimal ( n -- )  base @ swap decimal s>d d>text type base ! ;
\ Print the message for a code, or else its number.
: .exception ( code -- )
  dup error-text dup if  type drop  else  2drop ." Exception " .signed-decimal  then ;

\ Print the line that tells of an uncaught exception.
: report ( code -- )
  dup abort-error = if drop exit then
  dup abort"-error = if  drop abort-text 2@ type  else  .culprit .exception  then cr ;
