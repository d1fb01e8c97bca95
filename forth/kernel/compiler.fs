\ Colon definitions and defining words. The machine lays down the code.

\ The variable that is true while compiling.
export state ( -- addr )

private

\ Where the unfinished definition starts, or 0; and its header, or 0 if it has none.
variable unfinished
variable unfinished-name
\ Control structures that the definition has opened and not closed, in the low byte.
variable open-structures
-1 constant outside-loops
\ The innermost counted loop's chain of `leave`s, or `outside-loops`.
variable leaves  outside-loops leaves !

: mismatch ( -- )  control-mismatch-error throw ;
\ Check that there is a definition to end, with no structure left open.
: ?finished ( -- )  open-structures c@ unfinished @ 0= or if mismatch then ;

: start-definition ( -- )
  unfinished @ if compiler-nesting-error throw then  here unfinished !  0 unfinished-name ! ;
: note-redefinition ( addr u -- )  2dup find-name if ." redefined " type space else 2drop then ;
: named-header ( addr u -- )  start-definition  2dup note-redefinition  header, unfinished-name ! ;
: header ( "name" -- )  need-name named-header ;

\ Make the unfinished definition a part of the dictionary.
: reveal ( -- )
  unfinished-name @ ?dup if  dup link-name latest !  then  here fence !  0 unfinished ! ;

public

\ Switch to interpreting.
: [ ( -- )  0 state ! ; immediate
\ Switch to compiling.
: ] ( -- )  -1 state ! ;

private

\ Compile what compiles the word; for an immediate one, that is the word itself.
: postpone, ( nt -- )  dup immediate? 0= if  literal, [ name-of name, ] literal  then  name, ;

\ Compile the closing of the counted loops that are open, where the machine keeps track of them.
: close-loops, ( -- )  ;

\ Forget the unfinished definition, if there is one.
: abandon ( -- )
  abandon-code  unfinished @ ?dup if dp ! then
  0 unfinished !  0 open-structures !  outside-loops leaves !  postpone [ ;

public

\ Start a definition.
: : ( "name" -- )  header colon, ] ;
\ End a definition.
: ; ( -- )  ?finished semicolon, reveal postpone [ ; immediate compile-only
\ Compile x as a number.
: literal ( x -- )  literal, ; immediate compile-only
\ Compile the execution token of the next name as a number.
: ['] ( "name" -- )  ' literal, ; immediate compile-only
\ Compile the first character of the next name as a number.
: [char] ( "name" -- )  char literal, ; immediate compile-only
\ Compile what the next name does when it is compiled.
: postpone ( "name" -- )  parse-nt postpone, ; immediate compile-only
\ Compile a call of the definition itself.
: recurse ( -- )  unfinished @ 0= if mismatch then  recurse, ; immediate compile-only
\ Compile a return from the definition.
: exit ( -- )  exit, ; immediate compile-only

\ Define a word that gives the address of the data space after it.
: create ( "name" -- )  header create, reveal ;
\ Make the rest of the definition the action of the newest `create`d word.
: does> ( -- )  ?finished does, ; immediate compile-only
\ Define a word that gives x.
: constant ( x "name" -- )  header constant, reveal ;
\ Define a word that gives the address of a new cell, which starts as 0.
: variable ( "name" -- )  header create, 0 , reveal ;
needs-interpreter : ; create constant variable

private

\ Compile a string, to be given as address and length.
: sliteral ( addr u -- )  string, ; immediate compile-only
: parse-quoted ( "text" -- addr u )  [char] " parse ;
\ Give a copy of a string that outlasts the line.
: lasting ( addr1 u -- addr2 u )  dup transient swap 2dup >r >r move r> r> ;
31 constant longest-culprit
\ After an exception, save the name to blame from an input buffer that is about to be reused.
: keep-culprit ( code -- code )
  dup if  culprit 2@ longest-culprit min lasting culprit 2!  then ;
\ Compile a string, or when interpreting give a copy.
: yield-string ( addr1 u -- | addr2 u )  state @ if postpone sliteral else lasting then ;

public

\ Give the text up to a double quote as a string.
: s" ( "text" -- | addr u )  parse-quoted yield-string ; immediate
\ Compile the printing of the text up to a double quote.
: ." ( "text" -- )  parse-quoted postpone sliteral postpone type ; immediate compile-only
\ Compile a test that, on a true flag, aborts with the text up to a double quote.
: abort" ( "text" -- )  parse-quoted postpone sliteral postpone (abort") ; immediate compile-only
