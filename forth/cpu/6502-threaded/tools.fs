\ The tools that depend on this machine's headers and threads.

private

\ A synonym's header is followed by this, which starts no word's code, and the other word's xt.
$EA constant synonym-mark

override : name>int ( nt -- xt )  name>int  dup c@ synonym-mark = if 1+ @ then ;

public

\ Define a second name for a word.
: synonym ( "new" "old" -- )
  header parse-nt  synonym-mark c, dup name>int ,
  unfinished-name @ swap [ immediate-flag compile-only-flag or ] literal flag? set-flag  reveal ;

\ Forget the next name, and all that was defined after it.
: forget ( "name" -- )
  parse-nt  dup dictionary-start @ here within 0= if -32 throw then
  dup name>string nip 15 > +  dup unlink-from  dup fence !  here - allot  current-head @ latest ! ;

private

: .xt ( xt -- )  dup int>name ?dup if  nip name>string type  else .address then ;

\ Give the name of a routine whose operand is a target, or an empty string.
: jump-name ( xt -- addr u )
  case
    ['] (branch) of s" branch" endof
    ['] (0branch) of s" 0branch" endof
    ['] (loop) of s" loop" endof
    ['] (+loop) of s" +loop" endof
    0 0 rot
  endcase ;

\ Print what the cell at addr1 does, and give the address after its operands.
: .cell ( addr1 -- addr2 )
  dup cell+ swap @
  dup 256 u< if . exit then
  dup jump-name dup if  type space drop dup @ .address cell+ exit  then 2drop
  case
    ['] (lit) of  dup @ . cell+  endof
    ['] (counted) of  count 2dup [char] " emit type [char] " emit +  endof
    ['] (do) of ." do" endof
    ['] looping? of ." ?do" endof
    ['] ?nesting of ." (check nesting)" endof
    ['] (;) of ." exit" endof
    \ An exit and two calls come before the action.
    ['] (does>) of  ." does>" 8 +  endof
    dup .xt
  endcase ;

: .thread ( addr u -- )  bounds begin  2dup u> while  cr dup .address .cell  repeat 2drop cr ;

: calls? ( xt1 xt2 -- flag )  over 1+ @ =  swap c@ jsr-op = and ;

public

\ Show a colon definition cell by cell, and any other word as bytes.
: see ( "name" -- )
  parse-nt  cr ." nt: " dup .address ."  xt: " dup name>int .address
  dup immediate? if ."  immediate" then  dup compile-only-flag flag? if ."  compile-only" then
  dup name>int swap wordsize
  over ['] enter calls? if 3 /string .thread else dump then ;
needs-interpreter see
