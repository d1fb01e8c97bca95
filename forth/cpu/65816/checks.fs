\ Depth checks. The back end starts each public word with `jsr needN`, where N is what its stack
\ comment takes; the system's own calls go past that.

private

asm need6
    cpx #dsp0-11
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
    lda #-4
    jmp `throw-a`
overflow:
    lda #-3
    jmp `throw-a`
end-asm

\ Push A. Words made by `create` use the first entry, which marks them.
asm push-body
    nop
push:
    dex
    dex
    sty 0,x
    tay
    cpx #`stack-limit`
    jcc overflow
    rts
end-asm

\ Drop a flag, and set Z if it was false.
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

asm ?nesting ( -- )
    tsc
    cmp #`return-reserve`
    bcc `too-deep`
    rts
`too-deep`:
    lda #-5
    jmp `throw-a`
end-asm
clobbers-a ?nesting
