\ Reset and leaving.

private

\ The back end's `data table` is a list of runs: a count, an address, a step and the bytes.
\ A step of 0 repeats one byte, and $FF copies. A count of 0 ends the list.
asm load-data
    lda #<`data table`
    sta ip
    lda #>`data table`
    sta ip+1
    lda (ip)
@run:
    sta tmp
    jsr operands
    jsr operand
    sta tmp+1
    ldy #0
@read:
    jsr operand
@store:
    sta (ptr),y
    iny
    cpy tmp
    beq @next
    bit tmp+1
    bpl @store
    bra @read
@next:
    jsr operand
    bne @run
    rts
end-asm

asm reset
    sei
    cld
    ldx #$FF
    txs
    ldx #dsp0
    jsr `load-data`
    lda #$6C
    sta dispatch
    lda #>`token table`
    sta dispatch+2
    jmp boot
`(break)`:
    cld
    ldx #$FF
    txs
    ldx #dsp0
    jmp interrupted
end-asm
never-returns reset

include cpu/leaving.fs
