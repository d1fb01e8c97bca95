\ Tools for words that compile.

export ahead

\ Copy the dest that is u structures below the top.
: cs-pick ( i*x u -- i*x dest )  2* 1+ dup >r pick r> pick opened ;
\ Bring the orig or dest that is u structures below the top to the top.
: cs-roll ( i*x u -- j*x )  2* 1+ dup >r roll r> roll ;

private

\ Compile the head of a loop that counts a copy of the top cell down to 0.
: count-down ( -- orig dest )  postpone dup postpone begin postpone ?dup postpone while ;

public

\ Compile the move of n cells, and then of n, to the return stack.
: n>r ( -- )
  count-down postpone rot postpone >r postpone 1- postpone repeat postpone >r ;
  immediate compile-only
\ Compile the move back of what `n>r` moved.
: nr> ( -- )
  postpone r> count-down postpone r> postpone -rot postpone 1- postpone repeat ;
  immediate compile-only

export name>string
\ Give what a word does when interpreted, or 0 if it may only be compiled.
: name>interpret ( nt -- xt | 0 )  dup name>int swap compile-only-flag flag? 0= and ;
\ Give what a word does when compiled: run xt with x on the stack.
: name>compile ( nt -- x xt )  dup immediate? if name>int ['] execute else ['] name, then ;

\ Run xt ( nt -- flag ) on each word of a list, the newest first, while it gives true.
: traverse-wordlist ( i*x xt wid -- j*x )
  wordlist>head begin  @ dup while
    2dup >r >r swap execute r> r> rot while  name>link
  repeat then 2drop ;
needs-interpreter traverse-wordlist
