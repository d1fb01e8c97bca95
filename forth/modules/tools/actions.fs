\ What `see` shows of defining words and their actions. Liara's `see` does without, for room.

private

create action-routines
  ' too-deep routine nesting too deep
  ' (abort") routine abort"
  ' name, routine compile
  ' value-action routine value
  ' defer-action routine defer
  ' forget-marked routine marker
  [module] double [if]
    ' 2constant-action routine 2constant
    ' 2value-action routine 2value
  [then]
  0 , 0 c,
read-only

override : routine-name ( addr1 -- addr2 u )
  [ [module] optimizer ] [if]  dup ['] call-pointer = if  drop s" execute" exit  then  [then]
  dup action-routines find-routine dup if rot drop else  2drop routine-name  then ;

\ A defining word ends in `jsr (does-next)` and `rts`. Its action follows, after a nameless header.
9 constant end>action

\ Give the xt of the action that a word has, or gives to those that it defines.
: action-xt ( nt -- xt | 0 )
  dup name>end @  dup 2 - @ ['] (does-next) = if  nip end>action +  else  drop name>int >does  then ;
: only-nameless ( nt | 0 -- nt | 0 )  dup if  dup c@ 0= and  then ;
: does-part ( nt1 -- nt2 | 0 )  action-xt  dup if int>name then  only-nameless ;

override : .code ( nt -- )  begin  dup .code does-part ?dup while  cr ." does> part:"  repeat ;
