\ Calls and returns.

private

\ Step over a check for underflow at addr, if it is sure to pass.
asm past-check ( addr1 -- addr2 )
    lda 0,x
    sta ptr
    ldy 1,x
    sty ptr+1
    cmp dp
    bne @code
    cpy dp+1
    beq @done
@code:
    lda (ptr)
    cmp #`cpx-op`-4
    bne @done
    ldy #1
    lda (ptr),y
    clc
    adc `known-depth`
    cmp #dsp0+1
    bcc @done
    iny
    lda (ptr),y
    iny
    cmp #`bcc-op`
    beq @long
    cmp #`bcs-op`
    bne @done
    ; No other code starts with a comparison of X and a branch backward.
    lda (ptr),y
    bpl @done
    lda #4
    jmp `add-a`
@long:
    ldy #5
    lda (ptr),y
    cmp #<underflow
    bne @done
    iny
    lda (ptr),y
    cmp #>underflow
    bne @done
    lda #`/check`
    jmp `add-a`
@done:
    rts
end-asm

: transfer, ( xt opcode -- )
  >r forget-operands settle-around
  growth @ no-growth > if  dup checks-room? 0= if overflow-check, then  then
  past-check r> long, ;

\ Whether a word of the system's starts with a check that the known depth would pass.
: needless-check? ( xt -- flag )
  dup 1+ @ ['] need6 ['] need0 within 0= if drop false exit then
  dup c@ jsr-op =  swap 1+ @ 1+ c@ known-depth @ + dsp0 > and ;

\ Such a word leaves two cells more at most, and the next check for overflow sees to those.
: generate-tainted-call ( xt -- )
  forget-operands settle-around  dup needless-check? if
    limit-growth  3 + jsr-op long,  growth @ assume-nothing 4 + growth !
  else jsr-op transfer, assume-nothing then ;

: generate-call ( xt -- )
  next-token exit-token = this-loop @ 0= and if  skip-token jmp-op transfer, unreachable
  else generate-tainted-call then ;

\ A forgotten `unloop` is made good.
: generate-exit ( -- )  begin this-loop @ while generate-unloop repeat  settle rts-op byte, unreachable ;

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

[module] tools [if]

create optimizer-routines
  ' underflow routine underflow
  ' overflow routine overflow
  ' too-deep routine return stack overflow
  ' call-pointer routine execute
  0 , 0 c,
read-only

override : routine-name ( addr1 -- addr2 u )
  dup optimizer-routines find-routine dup if rot drop else 2drop routine-name then ;

[then]
