\ Tools that depend on the header layout of `cpu/subroutine/headers.fs`.

\ Define a second name for a word.
: synonym ( "new" "old" -- )
  header parse-nt  unfinished-name @
  over name>flags c@ over name>flags c!  swap 4 + swap 4 + 4 move  reveal ;

\ Forget the next name, and all that was defined after it.
: forget ( "name" -- )
  parse-nt  dup dictionary-start @ here within 0= if -32 throw then
  /index - dup unlink-from  dup fence !  here - allot  current @ wordlist>head @ latest ! ;
