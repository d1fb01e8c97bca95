\ Calls and returns.

private

: transfer, ( xt opcode -- )
  tidy  over checks-room? 0= if settle then  swap past-check swap long, ;

: generate-tainted-call ( xt -- )  jsr-op transfer, assume-nothing ;

: generate-call ( xt -- )
  next-token exit-token = if  skip-token jmp-op transfer, unreachable
  else generate-tainted-call then ;

: generate-exit ( -- )
  tidy  0 grown? if  ['] need0 jmp-op long,  else rts-op byte, then  unreachable ;

: generate-recurse ( xt -- )
  nesting-checked @ 0= if
    tidy  tsc-op byte,  return-reserve cmp-op immediate,  ['] too-deep bcs-op unless,
    -1 nesting-checked !
  then generate-tainted-call ;

asm call-pointer
    tsc
    cmp #`return-reserve`
    jcc `too-deep`
    jmp (`direct-page`+ptr2)
end-asm

: generate-execute ( -- )
  pop-left fetch-left  ptr2 in-direct-page operand! sta,  ['] call-pointer generate-tainted-call ;

\ Call machine code that reaches down to the item at one depth, and drops so many bytes.
: call-routine ( addr bytes1 bytes2 -- )
  >r item drop  settle-within jsr-op long,  r> shrank  0 a-copy ! new-run ;

\ The same for a public word, past its own check.
: call-primitive ( xt bytes1 bytes2 -- )  rot 3 + -rot call-routine ;

: generate-* ( -- )  ['] * 2 2 call-primitive ;
: generate-um* ( -- )  ['] um* 2 0 call-primitive ;
: generate-um/mod ( -- )  ['] um/mod 4 2 call-primitive ;

\ Take the top item if it is a number.
: pop-number ( -- x true | false )
  items @ immediate-operand? dup if  pop-item number-of swap  then ;

: generate-pick ( -- )
  items @ pop-number if
    dup 8 u< if  nip cells item push-item exit  then  drop dup push-item
  then drop  ['] pick 0 0 call-primitive ;
