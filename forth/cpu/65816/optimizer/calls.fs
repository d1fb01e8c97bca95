\ Calls and returns.

private

\ Call or jump to xt. The check for overflow is left to a word that starts with one.
: transfer, ( xt opcode -- )
  tidy  over checks-room? 0= if settle then  swap past-check swap long, ;

: generate-tainted-call ( xt -- )  jsr-op transfer, assume-nothing ;

\ A call just before an exit becomes a jump.
: generate-call ( xt -- )
  next-token exit-token = if  skip-token jmp-op transfer, unreachable
  else generate-tainted-call then ;

\ `need0` checks for overflow, and returns.
: generate-exit ( -- )
  tidy  0 grown? if  ['] need0 jmp-op long,  else rts-op byte, then  unreachable ;

: nesting-check, ( -- )
  tidy  tsc-op byte,  return-reserve cmp-op immediate,  ['] too-deep bcs-op unless,
  true nesting-checked ! ;

: generate-recurse ( xt -- )  nesting-checked @ 0= if nesting-check, then  generate-tainted-call ;

\ Run the xt in `ptr2`, if the return stack has room. Changes A.
asm call-pointer
    tsc
    cmp #`return-reserve`
    jcc `too-deep`
    jmp (`direct-page`+ptr2) ; an indirect jump knows nothing of the direct page
end-asm

: generate-execute ( -- )
  pop-left fetch-left  ptr2 in-direct-page operand! sta,  ['] call-pointer generate-tainted-call ;

\ Call machine code that reaches down to the item at depth bytes1, and drops bytes2.
: call-routine ( addr bytes1 bytes2 -- )
  >r item drop  settle-within jsr-op long,  r> shrank  0 a-copy ! new-run ;

\ The same for a public word, past the `jsr` of its own check.
: call-primitive ( xt bytes1 bytes2 -- )  rot /jsr + -rot call-routine ;

: generate-* ( -- )  ['] * 2 2 call-primitive ;
: generate-um* ( -- )  ['] um* 2 0 call-primitive ;
: generate-um/mod ( -- )  ['] um/mod 4 2 call-primitive ;

\ Take the top item if it is a number.
: pop-number ( -- x true | false )
  items @ immediate-operand? dup if  pop-item number-of swap  then ;

8 constant pictured-picks

\ With a small number, `pick` only copies an item. A larger number is put back for the call.
: generate-pick ( -- )
  items @ pop-number if
    dup pictured-picks u< if  nip cells item push-item exit  then  drop dup push-item
  then drop  ['] pick 0 0 call-primitive ;
