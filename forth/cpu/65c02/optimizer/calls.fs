\ Calls and returns.

private

\ Step over a check for underflow at addr1, if it is sure to pass. `runs.fs` shows its two forms.
asm past-check ( addr1 -- addr2 )
    lda 0,x
    sta ptr
    ldy 1,x
    sty ptr+1
    cmp dp
    bne @code
    cpy dp+1
    beq @done               ; nothing has been laid down there yet
@code:
    lda (ptr)
    cmp #`cpx-immediate-op`
    bne @done
    ldy #1
    lda (ptr),y
    clc
    adc `known-depth`
    cmp #dsp0+1
    bcc @done               ; it asks for more than is known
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
    lda #`/short-check`
    jmp `add-a`
@long:
    ldy #5                  ; the operand of the `jsr`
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

\ Settle the picture, and lay down a call or a jump. A word that checks for overflow itself spares
\ the check here.
: transfer, ( xt opcode -- )
  >r forget-operands settle-around
  growth @ no-growth > if  dup checks-room? 0= if overflow-check, then  then
  past-check r> long, ;

\ Whether a word of the system's starts with a check that the known depth would pass. It starts
\ with `jsr needN` then, and `needN` with a `cpx` whose operand tells the depth.
: needless-check? ( xt -- flag )
  dup 1+ @ ['] need6 ['] need0 within 0= if drop false exit then
  dup c@ jsr-op =  swap 1+ @ 1+ c@ known-depth @ + dsp0 > and ;

\ Such a word leaves two cells more at most, and the next check for overflow sees to those.
: call-past-check, ( xt -- )
  limit-growth  /jump + jsr-op long,  growth @ assume-nothing 4 + growth ! ;

\ A call that never becomes a jump.
: generate-tainted-call ( xt -- )
  forget-operands settle-around
  dup needless-check? if call-past-check, else  jsr-op transfer, assume-nothing  then ;

: tail-call? ( -- flag )  next-token exit-token = this-loop @ 0= and ;

: generate-call ( xt -- )
  tail-call? if  skip-token jmp-op transfer, unreachable  else generate-tainted-call then ;

\ A forgotten `unloop` is made good.
: generate-exit ( -- )  close-loops settle rts-op byte, unreachable ;

\ What `?nesting` does, in line.
: nesting-check, ( -- )
  txa-op byte, tsx-op byte,  return-reserve cpx-op op,  tax-op byte,  ['] too-deep bcs-op unless, ;

: generate-recurse ( xt -- )
  settle  nesting-checked c@ 0= if  nesting-check, -1 nesting-checked c!  then
  generate-tainted-call ;

\ Call a primitive, past its own check; the picture has its inputs, and it drops so many bytes.
: call-primitive ( xt bytes -- )  start-afresh  swap /jump + jsr-op long,  shrank new-run ;

\ The same, for a primitive whose inputs are the left and right items.
: call-on-two ( xt bytes -- )  push-left push-right call-primitive ;

\ Generated code calls this to run the xt in `ptr2`. It checks the return stack as `?nesting` does.
asm call-pointer
    txa
    tsx
    cpx #`return-reserve`
    tax
    jcc `too-deep`
    jmp (ptr2)
end-asm

in-zero-page ptr2 + constant xt-place

: generate-execute ( -- )
  pop-one  xt-place result! copy-left  ['] call-pointer generate-tainted-call ;

[module] tools [if]

\ The names that `see` gives to what only generated code calls.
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
