\ Compiling words, and inlining them.
\
\ A short word with no branch keeps its tokens after its code, as a counted string: its recipe.
\ A word that may reach below its own return address, as `r> drop` does, is tainted, and so are its
\ callers. These are never inlined or jumped to, so every return address is where it should be.
\
\   | header | code ... rts | length | tokens |

private

\ A recipe holds only literals, calls and primitives.
: replay ( addr u -- )
  over + swap begin 2dup <> while
    dup c@ dup exit-token < if
      over 1+ @ swap literal-token = if literal, else queue-call then  /long-token +
    else token, 1+ then
  repeat 2drop ;

: recipe ( nt -- addr u )  name>end @ 1+ count ;

\ A constant, or a word made by `create`.
: data, ( xt -- )  dup pushed literal,  >does ?dup if compile, then ;

: call-name, ( nt -- )
  dup name>int swap [ taint-flag data-flag or ] literal flag?  nc-limit @ 0= or
  if tainted-call else queue-call then ;

\ Whether a word's recipe is to be expanded.
: fits? ( nt -- flag )
  dup always-native-flag flag?  swap recipe nip nc-limit @ u> nc-limit @ 0= or 0= or ;

override : name, ( nt -- )
  dup never-native-flag flag? 0= if
    dup recipe-flag flag? if  dup fits? if recipe replay exit then  then
    dup data-flag flag? if  nc-limit @ if name>int data, exit then  then
  then call-name, ;

override : compile, ( xt -- )  dup int>name ?dup if nip name, else tainted-call then ;

: mark-code ( mask -- )  code-name @ swap set-flag ;

override : constant, ( x -- )  constant, data-flag mark-code ;
override : create, ( -- )  create, data-flag mark-code ;

override : start-code ( -- )
  0 tainted !  0 return-cells !  -1 straight !  -1 unflushed ! ;

override : abandon-code ( -- )
  0 queued !  0 literals !  0 unflushed !  0 this-loop !  free-records ;

\ A definition gets a recipe if it is straight and untainted, and its last `exit` drained nothing.
override : end-code, ( -- )
  queued @  straight @  exit,  queued @ 1- 2 pick = and  tainted @ 0= and  \ length recipe?
  drain mark-end  abandon-code
  over nc-limit @ u> 0= and if  dup c, queue swap bytes,  recipe-flag mark-code  else drop then
  tainted @ if taint-flag mark-code then ;

\ The text goes into the code as it does without the optimizer, which is no reason for a taint.
override : string, ( addr u -- )  tainted @ >r  string,  r> tainted !  -1 unflushed ! ;
