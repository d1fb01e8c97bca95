\ Depth checks. The back end starts each public word with `jsr needN`, where N is what its stack
\ comment takes; the system's own calls go past that.

require throw-codes.fs

private

\ `needN` throws unless the stack has N cells, and is within its limit. It keeps A and Y.
\ `underflow` and `overflow` throw at once. `checks-room?` and the optimizer read this code: they
\ rely on the order of the entries, and on each starting with its `cpx`.
asm need6
    cpx #dsp0-11            ; sets C if there are fewer than 12 bytes
    bra @judge
need5:
    cpx #dsp0-9
    bra @judge
need4:
    cpx #dsp0-7
    bra @judge
need3:
    cpx #dsp0-5
    bra @judge
need2:
    cpx #dsp0-3
    bra @judge
need1:
    cpx #dsp0-1
@judge:
    bcs underflow
need0:
    cpx #`stack-limit`
    bcc overflow
    rts
underflow:
    lda #<`stack-underflow-error`
    jmp `throw-a`
overflow:
    lda #<`stack-overflow-error`
    jmp `throw-a`
end-asm

\ Push A, with Y as the high byte, and check for overflow. Words made by `create` use the first
\ entry, which marks them.
asm push-body
    nop                     ; only to give the two entries different addresses
push:
    dex
    dex
    sta 0,x
    sty 1,x
    cpx #`stack-limit`
    jcc overflow
    rts
end-asm

\ Check for a flag, drop it, and set Z if it was false. Changes A.
asm pop-flag
    cpx #dsp0-1
    jcs underflow
    inx
    inx
    lda $FE,x
    ora $FF,x
    rts
end-asm

\ Throw if the data stack has underflowed or overflowed.
asm ?stack ( -- )
    cpx #dsp0+1
    jcc need0
    jmp underflow
end-asm

\ Throw if the return stack has less than `return-reserve` left. Changes only A and the flags.
asm ?nesting ( -- )
    txa
    tsx
    cpx #`return-reserve`
    tax                     ; keeps C
    bcc `too-deep`
    rts
`too-deep`:
    lda #<`return-overflow-error`
    jmp `throw-a`
end-asm
clobbers-a ?nesting
