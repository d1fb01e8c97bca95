\ Values, deferred words and counted strings as this system lays them down.
\
\ This is read after the user's files, which are compiled with the modules' own definitions. Those
\ leave a word's data apart from its code.

private

\ Words that ran at build time have left these set.
0 0 culprit 2!  0 held !

built-in-words? 0= [if]
  override : far? ( xt -- flag )  drop false ;
  override : >body ( xt -- addr )  near-body ;
[then]

[module] core-ext [if]

override : value ( x "name" -- )  constant ;
override : defer ( "name" -- )  header jmp-op c, ['] no-action , reveal ;

\ One made at the prompt is a `jmp`; one that is built in has the module's action.
: is-deferred? ( xt -- flag )
  dup c@ jmp-op =  [ built-in-words? ] [if]  swap >does ['] defer-action = or  [else]  nip  [then] ;
: deferred-cell ( xt -- addr )  dup >body  swap is-deferred? 0= if wrong-word-error throw then ;

\ `to` takes any word that has a body.
override : >field ( xt action -- addr )  ['] defer-action = if deferred-cell else >body then ;
override : defer@ ( xt1 -- xt2 )  deferred-cell @ ;
override : defer! ( xt2 xt1 -- )  deferred-cell ! ;

[module] locals 0=  [module] double 0= trimmed-double? or  and [if]
  override : assign ( x xt -- )  >body  state @ if  literal, ['] ! ,  else ! then ;
[then]

override : c" ( "text" -- | addr )
  parse-quoted state @ if counted, else  dup transient dup >r place r>  then ;
allow-interpreting c"

[then]
