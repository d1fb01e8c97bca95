\ Calls and returns.

private

\ Step over a check at addr that is sure to pass.
: past-check ( addr1 -- addr2 )
  dup 5 + @ ['] underflow = if
    dup 2 + @ $0390 =  over dp @ <> and
    over 1+ c@ known-depth @ + dsp0 > and  /check and +
  then ;

: generate-tainted-call ( xt -- )  settle  past-check jsr-op long,  assume-nothing ;

: generate-call ( xt -- )
  next-token exit-token = if  skip-token settle past-check jmp-op long, unreachable
  else generate-tainted-call then ;

: generate-exit ( -- )  settle rts-op byte, unreachable ;

: generate-recurse ( xt -- )
  settle nesting-checked @ 0= if
    txa-op byte, tsx-op byte,  return-reserve cpx-op op,  tax-op byte,
    ['] too-deep bcs-op unless,  -1 nesting-checked !
  then generate-tainted-call ;

\ Call a primitive, past its own check; the picture has its inputs, and it drops so many bytes.
: call-primitive ( xt bytes -- )  start-afresh  swap 3 + jsr-op long,  shrank new-run ;

: call-on-two ( xt bytes -- )  push-left push-right call-primitive ;

asm call-pointer
    txa
    tsx
    cpx #`return-reserve`
    tax
    jcc `too-deep`
    jmp (ptr2)
end-asm

: generate-execute ( -- )
  pop-one  [ in-zero-page ptr2 + ] literal result! copy-left  ['] call-pointer generate-tainted-call ;
