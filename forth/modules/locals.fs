\ The Locals word set and its extension.
\
\ Locals live in `local-cells`, at fixed addresses, so code reaches them directly. A word keeps the
\ former values of those that it uses on the return stack:
\
\   : f {: a :} a ;      becomes      : f  L @ >r L !  L @  r> L ! ;

needs core-ext
after double search tasks tools

private

16 constant #locals
\ They are in data space, where the optimizer may put off a read.
create local-cells  #locals cells allot
\ How many of the cells any word uses.
variable locals-in-use

: local-cell ( u -- addr )  cells local-cells + ;

\ The definition's locals, as counted names in the order of their cells.
256 constant /local-names
/local-names reserve local-names
variable #named
\ How many of those the code has given their values so far.
variable #bound

create locals-messages
  long-name-error message: Too many locals, or their names are too long
end-messages
override : error-text ( code -- addr u )  locals-messages message? 0= if error-text then ;

override : environment? ( addr u -- false | i*x true )
  2dup s" #locals" same-name? if  2drop #locals true  else environment? then ;

[defined] routine-name [if]
override : routine-name ( addr1 -- addr2 u )
  dup local-cells - #locals cells u< if  drop s" a local"  else routine-name then ;
[then]

: nth-name ( u -- addr )  local-names swap 0 ?do  count +  loop ;

\ Whether a name of u characters at addr would be too long, or one too many.
: no-room-for-local? ( u addr -- u addr flag )
  2dup + local-names - /local-names 1- u>  #named @ #locals = or ;

: name-local ( addr u -- )
  unfinished @ 0= open-structures c@ or if mismatch then
  #named @ nth-name  no-room-for-local? if long-name-error throw then  place  1 #named +! ;

\ The newest local of that name.
: find-local ( addr1 u -- addr2 | 0 )
  0 local-names #bound @ 0 ?do  \ addr1 u, the last match, the next name
    count 2dup 6 pick 6 pick same-name? if  rot drop i local-cell -rot  then  +
  loop drop nip nip ;

: fetch-local, ( addr -- )  postpone literal postpone @ ;
: store-local, ( addr -- )  postpone literal postpone ! ;
: save-local, ( u -- )  local-cell fetch-local, postpone >r ;

\ Compile the saving of the cells of the locals just named, and give their numbers as loop limits.
: bind-locals ( -- u1 u2 )
  #named @ #bound @  2dup ?do  i save-local,  loop
  over #bound !  over locals-in-use @ max locals-in-use ! ;

: restore-locals, ( -- )
  #bound @ begin ?dup while  1- postpone r> dup local-cell store-local,  repeat ;
: forget-locals ( -- )  0 #named !  0 #bound ! ;

override : ?finished ( -- )  ?finished  #named @ if  restore-locals, forget-locals  then ;
override : abandon ( -- )  forget-locals abandon ;
override : exit ( -- )  close-loops, restore-locals, postpone exit ;

\ One word stands for whichever local was looked up last.
variable found-local
: use-local ( -- )  found-local @ fetch-local, ; immediate compile-only

override : assign ( i*x xt -- )
  dup ['] use-local = if  drop state @ 0= if compile-only-error throw then  found-local @ store-local,
  else assign then ;

override : find-name ( addr u -- nt | 0 )
  #bound @ if
    2dup find-local ?dup if  found-local ! 2drop [ name-of use-local ] literal exit  then
  then  find-name ;

\ Run xt, and then put back the locals, whatever other code has done to them. Meanwhile they
\ wait on the return stack, under their number.
: keeping-locals ( i*x xt -- j*x )
  local-cells locals-in-use @ 0 begin 2dup > while  2 pick over cells + @ >r  1+  repeat >r 2drop
  execute
  r> begin ?dup while  1- r> over local-cell !  repeat ;

\ An exception skips the code that restores locals.
override : catch ( i*x xt -- j*x 0 | i*x n )  ['] guarded keeping-locals ;

[module] tasks [if]
override : take-turns ( -- )  locals-in-use @ if  ['] take-turns keeping-locals  else take-turns then ;
[then]

: listed-name ( "name" -- addr u )
  begin  parse-name dup 0= while  2drop refill 0= if missing-name-error throw then  repeat ;
: ends-list? ( addr u -- addr u flag )  2dup s" :}" same-name? ;

\ Name locals up to `|`, `--` or `:}`, and give that.
: name-locals ( "names" -- addr u )
  begin
    listed-name  ends-list? >r  2dup s" --" same-name? >r  2dup s" |" same-name? r> or r> or
  0= while  name-local  repeat ;

: take-values, ( u1 u2 -- )  ?do  i local-cell store-local,  loop ;

\ Skip the remark that may follow `--`, given the name that ended the list.
: skip-remark ( addr u "text" -- )  begin ends-list? 0= while  2drop listed-name  repeat 2drop ;

public

\ Name a local, which takes the top cell when the code runs; an empty name ends the series.
: (local) ( addr u -- )  dup if name-local else  2drop bind-locals take-values,  then ;

\ Declare locals up to `|`; the first takes the top cell.
: locals| ( "names" -- )
  begin  listed-name 2dup s" |" same-name? 0= while  (local)  repeat  drop 0 (local) ;
  immediate compile-only

\ Declare locals, as in `{: a b | c -- remark :}`: b takes the top cell, and c starts as 0.
: {: ( "names" -- )
  name-locals  #named @ >r  \ Those from this number on start as 0.
  2dup s" |" same-name? if  2drop name-locals  then  skip-remark
  bind-locals swap begin 2dup < while
    1- dup r@ < 0= if 0 postpone literal then  dup local-cell store-local,
  repeat 2drop r> drop ; immediate compile-only
