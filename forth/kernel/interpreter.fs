\ The text interpreter and the prompt.

private

: ?stack ( -- )
  depth  dup 0< if stack-underflow-error throw then  stack-cells > if stack-overflow-error throw then ;

: interpret-name ( i*x nt -- j*x )
  state @ if  dup immediate? 0= if name, exit then
  else  dup compile-only-flag flag? if compile-only-error throw then  then
  name>int run ;

\ A word that drops its caller's return address ends only this.
: run ( i*x xt -- j*x )  execute ;  never-native

: interpret-number ( addr u -- | n | d )
  number? dup 0= if undefined-word-error throw then
  state @ if  2 = if swap literal, then literal,  else drop then ;

\ What to do with a name that is in no word list.
: interpret-other ( addr u -- i*x )  interpret-number ;

\ Interpret the rest of the input.
: interpret ( i*x -- j*x )
  begin  parse-name dup while
    2dup culprit 2!  2dup find-name ?dup if  nip nip interpret-name  else interpret-other then
    ?stack
  repeat 2drop ;

\ Run xt, which reads an inner input source, and catch what it throws.
: nested ( i*x xt -- j*x 0 | i*x n )  guarded ;

\ Run xt with a string as the input and id as `source-id`, then go back to the present input.
: with-source ( i*x addr u id xt -- j*x )
  culprit 2@ >r >r  source >r >r  >in @ >r  source-id >r  \ The outer input waits on the return stack.
  >r  source-kind ! set-source  r> nested
  r> source-kind !  r> r> r> set-source >in !
  r> r> rot throw culprit 2! ;                            \ An exception keeps the inner culprit.

\ Read a line from the keyboard into `tib`; an empty one may mean that there is no more.
: next-line ( -- u flag )  tib /tib read-keys true ;

\ Make the next line the input; false for a string, or at the end of a file.
: refill ( -- flag )
  source-id 0< if false exit then
  0 culprit !  next-line >r
  dup /tib u> if  tib 0 set-source long-string-error throw  then
  tib swap set-source r> ;

: prompt ( -- )  state @ if ."  compiled" else ."  ok" then cr ;
: converse ( -- )  begin  refill drop interpret prompt  again ;

\ Run xt, and recover from whatever it throws.
: attempt ( i*x xt -- j*x )  guarded ?dup if  >r clear-stack abandon r> report  then ;

: prompt-forever ( -- )  begin  keyboard-source source-kind !  ['] converse attempt  again ;

public

\ Interpret a string.
: evaluate ( i*x addr u -- j*x )  string-source ['] interpret with-source ;
needs-interpreter interpret refill evaluate
\ Empty the return stack, and go back to the prompt with the data stack as it is.
: quit ( -- )  abandon ['] prompt-forever restart ;
never-returns quit
\ Answer a query about the system; false means that it is unknown.
: environment? ( addr u -- false | i*x true )  2drop false ;

private

: banner ( -- )  ." forth65 " version type ." . Type 'bye' to exit" cr ;
\ `--autostart` replaces this.
: autostart ( -- )  ;

\ The machine jumps here once the stacks and the variables are set.
: boot ( -- )
  dp @ dup dictionary-start ! fence !  console-init banner  ['] autostart attempt quit ;
