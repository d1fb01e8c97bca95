\ Depth checks. The back end starts each public word with `jsr needN`, where N is what its stack
\ comment takes; the system's own calls go past that.

require throw-codes.fs

private

\ `needN` throws unless the stack has N cells, and no more than it may. It changes only the flags.
\ Optimized code calls `stack-fault` when a check of its own has failed, to throw for whichever fault
\ it was. `checks-room?` relies on the order of the labels.
asm need6
    cpx #dsp0-11        ; N cells leave X below dsp0 - 2N + 1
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
`stack-fault`:
    cpx #`stack-limit`
    bcc overflow
underflow:
    lda #`stack-underflow-error`
    jmp `throw-a`
overflow:
    lda #`stack-overflow-error`
    jmp `throw-a`
end-asm

\ Push A, and check for overflow. Words made by `create` use the first entry, which marks them.
asm push-body
    nop                 ; only to give the entries two addresses
push:
    dex
    dex
    sty 0,x
    tay
    cpx #`stack-limit`
    jcc overflow
    rts
end-asm

\ Pop a cell into A, and set N and Z by it. `drop-flag` does not check that there is one.
asm pop-flag
    cpx #dsp0-1
    jcs underflow
`drop-flag`:
    tya
    ldy 0,x
    inx
    inx
    cmp #0
    rts
end-asm

\ Throw if the return stack is down to its reserve. Changes A.
asm ?nesting ( -- )
    tsc
    cmp #`return-reserve`
    bcc `too-deep`
    rts
`too-deep`:
    lda #`return-overflow-error`
    jmp `throw-a`
end-asm
clobbers-a ?nesting
