\ Tools that depend on the header layout of `cpu/subroutine/headers.fs`.

private

: copy-flags ( nt1 nt2 -- nt1 nt2 )  over name>flags c@ over name>flags c! ;
\ The xt and the address of the code's end lie side by side, 4 bytes into a header.
: share-code ( nt1 nt2 -- )  swap 4 + swap 4 + 4 move ;

public

\ Define a second name for a word.
: synonym ( "new" "old" -- )  header parse-nt  unfinished-name @ copy-flags share-code  reveal ;

\ Forget the next name, and all that was defined after it.
: forget ( "name" -- )
  parse-nt  dup dictionary-start @ here within 0= if wrong-word-error throw then
  /index - dup unlink-from  dup fence !  here - allot  current @ wordlist>head @ latest ! ;
