\ Values and deferred words. A word's kind is known by its action.

private

: value-action ( addr -- x )  @ ;
: defer-action ( i*x addr -- j*x )  @ execute ;
inline value-action defer-action
: no-action ( -- )  unsupported-word-error throw ;

\ Give the cell of a word that must have this action.
: >field ( xt action -- addr )  over >does <> if wrong-word-error throw then  >body ;

\ Do now, or compile, what xt does with addr.
: access ( i*x addr xt -- j*x )  state @ if  swap postpone literal compile,  else execute then ;

\ Store into the word xt, or compile that. A module overrides this for its own kinds of value.
: assign ( i*x xt -- )  ['] value-action >field ['] ! access ;

create defer-messages
  unsupported-word-error message: DEFERed word not defined yet, or not supported
end-messages

override : error-text ( code -- addr u )  defer-messages message? 0= if error-text then ;

public

\ Define a word that gives x, until `to` changes it.
: value ( x "name" -- )  create , ['] value-action (does>) ;
\ Change the value that is named next.
: to ( i*x "name" -- )  ' assign ; immediate

\ Define a word that runs whatever `is` gives it.
: defer ( "name" -- )  create ['] no-action , ['] defer-action (does>) ;
\ Give what the deferred word xt1 runs.
: defer@ ( xt1 -- xt2 )  ['] defer-action >field @ ;
\ Make the deferred word xt1 run xt2.
: defer! ( xt2 xt1 -- )  ['] defer-action >field ! ;
\ Set what the deferred word that is named next runs.
: is ( i*x "name" -- )  ' ['] defer-action >field ['] ! access ; immediate
\ Give what the deferred word that is named next runs.
: action-of ( "name" -- | xt )  ' ['] defer-action >field ['] @ access ; immediate
