\ The way in for Ctrl-C. Only the host may refer to it, so it is a part of `reset`, which is kept.

threaded-assembly
private

override asm reset
    jmp reset           ; the former `reset`
`(break)`:
    cld
    ldx `return-base`
    txs
    ldx #`stack-cells`
    jmp interrupted
end-asm
