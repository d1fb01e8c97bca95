\ Straight runs of code, and their depth checks.
\
\ A run checks once, at its start, for all the cells that it takes. The check is put in when the
\ first is taken, and raised for later ones. What is known of the depth carries over to the next
\ run, and a jump or call that knows enough goes in past the check.

private

\ The address of this run's first instruction.
variable run-start
\ The operand of this run's check, or 0.
variable run-check
\ Bytes by which the stack may have grown past the last check for overflow, plus `no-growth`.
variable growth
128 constant no-growth
\ The growth, in bytes, that may go unchecked for a while.
4 constant growth-margin
\ Whether the return stack has been checked on the way here.
create nesting-checked  0 c,

\ Whether no code can get here.
create dead-end  0 c,

\ A check has a long form, and a short one that borrows the call of an earlier check.
\
\   cpx #n  bcc past  jsr underflow          cpx #n  bcs earlier-call
7 constant /check
4 constant /short-check
\ Stands for any depth where no code can run, and keeps the counts within a byte.
120 constant plenty

\ Start a run that no code can get to. `assume-nothing` starts one with nothing known of the depth,
\ and `new-run` one that keeps what is known. They change only A.
asm unreachable ( -- )
    lda #plenty
    bra @assume
`assume-nothing`:
    lda #0
@assume:
    sta `known-depth`
    sta `dead-end`          ; `plenty` serves as true
    lda #`no-growth`
    sta growth
`new-run`:
    lda dp
    sta `run-start`
    lda dp+1
    sta `run-start`+1
    stz `run-check`
    stz `run-check`+1
    stz `a-known`
    rts
end-asm

: empty-picture ( -- )  middle dup low-entry c! high-entry c!  0 home c! ;
\ An address that no branch reaches stands for no call at all.
: forget-check-calls ( -- )  dp @ 256 - dup underflow-call ! overflow-call ! ;

: start-generating ( -- )
  empty-picture  0 nesting-checked c!  0 in-pointer !  0 displacement !  0 early-branch !
  forget-check-calls assume-nothing ;

\ Call xt unless the branch is taken.
: unless, ( xt branch -- )  /jump swap short, jsr-op long, ;

\ The newest call of `underflow` and of `overflow`. A later check branches back to it.
variable underflow-call
variable overflow-call

\ Compare X with a number, and call xt if the branch is then taken.
: check, ( xt call-variable branch number -- )
  cpx-op op,  over @ dp @ 2 + -                 \ the offset back to the newest call
  dup -128 u< if                                \ too far, so this check gets a call of its own
    drop >r  dp @ 2 + swap !  r> opposite xor unless,
  else  swap short, 2drop  then ;

\ `require-depth` fills in the number.
: underflow-check, ( -- )  ['] underflow underflow-call bcs-op 0 check, ;

\ Put a check before the newest u bytes of code, which start at addr. Its size is not known yet, so
\ they wait past the room that it may need.
: check-before, ( addr u -- )
  /check allot  >r dup /check + 2dup r@ move    \ addr, and where the bytes wait
  swap dp !  underflow-check,  r> bytes, ;

: insert-check ( -- )
  run-start @ dup 1+ run-check !
  dp @ over - ?dup if check-before, else drop underflow-check, then ;

\ The run takes as many bytes as A says, which is more than the stack is known to have. Give it a
\ check, or raise the one that it has. May change any scratch cell.
asm require-depth
    sta `known-depth`
    lda `uf-strip`
    ora `uf-strip`+1
    bne @done
    lda `run-check`+1
    bne @raise
    jsr `insert-check`
@raise:
    lda `run-check`
    sta ptr
    lda `run-check`+1
    sta ptr+1
    sec                     ; the `cpx` operand: the lowest X that has too few
    lda #dsp0+1
    sbc `known-depth`
    sta (ptr)
@done:
    rts
end-asm

: overflow-check, ( -- )
  uf-strip @ 0= if  ['] overflow overflow-call bcc-op stack-limit check,  then
  no-growth growth ! ;

\ Check for overflow if the stack may have grown at all. `limit-growth` allows it `growth-margin`.
asm forbid-growth ( -- )
    lda #`no-growth`
    bra @judge
`limit-growth`:
    lda #`no-growth`+`growth-margin`
@judge:
    cmp growth
    jcc `overflow-check,`
    rts
end-asm

\ X goes up by n bytes, or down if negative. `shrank-a` takes them in A; it changes A and Y.
asm shrank ( n -- )
    lda 0,x
    inx
    inx
`shrank-a`:
    eor #$FF                ; adding this, with C set, subtracts them
    tay
    sec
    adc `known-depth`
    cmp #plenty
    bcc @known
    lda #plenty
@known:
    sta `known-depth`
    tya
    sec
    adc growth
    sta growth
    rts
end-asm

\ Settle the picture, keeping the left and right items, and move X to the top of the stack.
asm settle-around ( -- )
    jsr `place-items`
    lda home
    beq @done
    jsr `shrank-a`
    ldy home
    stz home
    tya
    clc
    adc #4                  ; `inx` and `dex` serve from -4 to 4
    cmp #9
    bcs @far
    tya
    bmi @down
@up:
    lda #`inx-op`
    jsr lay
    dey
    bne @up
@done:
    rts
@down:
    lda #`dex-op`
    jsr lay
    iny
    bne @down
    rts
@far:
    lda #`txa-op`
    jsr lay
    lda #`clc-op`
    jsr lay
    lda #`adc-immediate-op`
    jsr lay
    tya
    jsr lay
    lda #`tax-op`
    jmp lay
end-asm

\ Settle it for code that knows nothing of it.
asm settle ( -- )
    jsr `forget-operands`
    jsr `settle-around`
    jmp `forbid-growth`
end-asm

\ Settle it within a definition, and start a run.
asm start-afresh ( -- )
    jsr `forget-operands`
    jsr `settle-around`
    jsr `limit-growth`
    jmp `new-run`
end-asm
