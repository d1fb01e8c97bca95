\ The assembler at the prompt. Instructions have no headers: one word stands for whichever was
\ looked up last.

private

variable found-opcode
\ Whether `code` has put the assembler into the search order.
variable assembling

override : error-text ( code -- addr u )
  dup result-range-error = if  drop s" Operand or branch out of range" exit  then
  dup assembler-label-error = if  drop s" Label missing, placed twice, or one too many" exit  then
  error-text ;

\ Machine code may jump within itself, so its word must never be copied.
: assemble ( i*x opcode -- )
  unfinished-name @ ?dup if never-native-flag set-flag then  instruction, ;
: found-instruction ( i*x -- )  found-opcode @ assemble ; immediate

\ A name that the assembler's word list lacks may be an instruction.
override : look-up ( addr u wid -- nt | 0 )
  >r 2dup r@ look-up  dup r> assembler-wordlist <> or if  nip nip exit  then
  drop find-opcode dup found-opcode !  0< 0= [ name-of found-instruction ] literal and ;

override : postpone, ( nt -- )
  dup [ name-of found-instruction ] literal = if
    drop found-opcode @ postpone literal postpone assemble
  else postpone, then ;

: enter-assembler ( -- )
  assembler-wordlist >order  true assembling !  usual-widths  postpone [ ;
: leave-assembler ( -- )  assembling @ if  0 assembling !  previous  then ;

override : ?finished ( -- )  #marks @ if close-labels then  ?finished ;
override : abandon ( -- )  0 #marks !  leave-assembler usual-widths abandon ;

[undefined] code, [if]
\ Start and end the machine code of a word. A threaded machine has its own.
: code, ( -- )  colon, ;
: does-code, ( -- )  ;
: end-machine-code, ( -- )  semicolon, ;
[then]

public

\ Start a definition in machine code, with the assembler first in the search order.
: code ( "name" -- )  header code, enter-assembler ;
\ Make the machine code that follows the action of the newest `create`d word, which pushes its address first.
: ;code ( -- )  postpone does> does-code, enter-assembler ; immediate compile-only
\ End `code` or `;code`, with a return.
: end-code ( -- )
  assembling @ 0= if mismatch then  ?finished end-machine-code, reveal leave-assembler usual-widths ;
\ Replace the first word list of the search order with the assembler's.
: assembler ( -- )  assembler-wordlist first-place c! ;
