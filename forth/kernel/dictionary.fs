\ Data space, and finding and adding words. The machine lays out the headers.
\
\   | the image's data | the user's words | data since the last word | free |
\                      ^ dictionary-start ^ fence                    ^ dp   ^ dictionary-end

private

\ The back end sets `dp`, `dictionary-end` and `latest`.
variable dp
variable dictionary-end
\ Where `dp` stood at start-up, and the lowest that `allot` may take it now.
variable dictionary-start
variable fence
\ The newest header.
variable latest

public

\ Give the address of the next free byte of data space.
: here ( -- addr )  dp @ ;
\ Take n bytes of data space, or give them back if n is negative.
: allot ( n -- )
  here +  dup fence @ dictionary-end @ 1+ within 0= if dictionary-full-error throw then  dp ! ;
\ Append a cell to data space.
: , ( x -- )  here 2 allot ! ;
\ Append a byte to data space.
: c, ( char -- )  here 1 allot c! ;

private

\ Give the number of free bytes of data space.
: unused ( -- u )  dictionary-end @ here - ;
: bytes, ( addr u -- )  here swap dup allot move ;

\ Look up a name, giving 0 if there is none.
: find-name ( addr u -- nt | 0 )  0 find-in ;
\ The word list that is searched first.
: first-wordlist ( -- wid )  0 ;
: flag? ( nt mask -- x )  swap name>flags c@ and ;
: immediate? ( nt -- x )  immediate-flag flag? ;
\ Give what `find` gives: 1 for an immediate word.
: found ( nt -- xt 1 | xt -1 )  dup name>int swap immediate? 0= 1 or ;
: parse-nt ( "name" -- nt )  need-name find-name dup 0= if undefined-word-error throw then ;

\ The newest header, which must not be one of the image's own.
: own-latest ( -- nt )
  latest @ dup dictionary-start @ dp @ within 0= if wrong-word-error throw then ;
: set-flag ( nt mask -- )  swap name>flags tuck c@ or swap c! ;

public

\ Give the execution token of the next name.
: ' ( "name" -- xt )  parse-nt name>int ;
\ Look up a counted string; 1 means an immediate word, -1 another word, 0 none.
: find ( addr -- addr 0 | xt 1 | xt -1 )
  dup count find-name dup if  nip found  then ;
\ Make the newest word run even while compiling.
: immediate ( -- )  own-latest immediate-flag set-flag ;
needs-interpreter find-name ' find immediate

private

\ Make it an error to interpret the newest word.
: compile-only ( -- )  own-latest compile-only-flag set-flag ;
