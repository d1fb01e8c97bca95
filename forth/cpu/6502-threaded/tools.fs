\ The tools that depend on this machine's headers and threads.

require throw-codes.fs
require modules/tools/routines.fs

private

\ A synonym's header is followed by this, which starts no word's code, and the other word's xt.
$EA constant synonym-mark

override : name>int ( nt -- xt )  name>int  dup c@ synonym-mark = if 1+ @ then ;

: take-flags ( nt -- )
  unfinished-name @ swap [ immediate-flag compile-only-flag or ] literal flag? set-flag ;

\ A long name's length lies one byte before its header, and true is -1.
: header-start ( nt -- addr )  dup name>string nip length-bits > + ;

public

\ Define a second name for a word.
: synonym ( "new" "old" -- )
  header parse-nt  synonym-mark c, dup name>int ,  take-flags reveal ;

\ Forget the next name, and all that was defined after it.
: forget ( "name" -- )
  parse-nt  dup dictionary-start @ here within 0= if wrong-word-error throw then
  header-start  dup unlink-from  dup fence !  here - allot  current-head @ latest ! ;

private

\ Their operand is a target.
create jumps
  ' (branch) routine branch
  ' (0branch) routine 0branch
  ' (loop) routine loop
  ' (+loop) routine +loop
  0 , 0 c,
read-only

create steps
  ' (do) routine do
  ' looping? routine ?do
  ' ?nesting routine (check nesting)
  ' (;) routine exit
  0 , 0 c,
read-only

: .xt ( xt -- )
  dup int>name ?dup if name>string else dup steps find-routine then
  dup if  type drop  else  2drop .address  then ;

\ An exit and two calls lie between `(does>)` and the thread of the action.
/jsr 2* cell+ constant /before-action

\ Print what the cell at addr1 does, and give the address after its operands.
: .cell ( addr1 -- addr2 )
  dup cell+ swap @
  dup [ largest-bare-number 1+ ] literal u< if . exit then
  dup jumps find-routine dup if  type space drop dup @ .address cell+ exit  then 2drop
  case
    ['] (lit) of  dup @ . cell+  endof
    ['] (counted) of  count 2dup [char] " emit type [char] " emit +  endof
    ['] (does>) of  ." does>" /before-action +  endof
    dup .xt
  endcase ;

: .thread ( addr u -- )  bounds begin  2dup u> while  cr dup .address .cell  repeat 2drop cr ;

\ Tell whether xt1 starts with a `jsr` to xt2.
: calls? ( xt1 xt2 -- flag )  over 1+ @ =  swap c@ jsr-op = and ;

public

\ Show a colon definition cell by cell, and any other word as bytes.
: see ( "name" -- )
  parse-nt  cr ." nt: " dup .address ."  xt: " dup name>int .address
  dup immediate? if ."  immediate" then  dup compile-only-flag flag? if ."  compile-only" then
  dup name>int swap wordsize
  over ['] enter calls? if /jsr /string .thread else dump then ;
needs-interpreter see
