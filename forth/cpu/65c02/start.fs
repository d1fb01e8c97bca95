\ Reset and leaving.

private

$6C constant jmp-indirect-op

\ Give the variables their first values. Changes A, Y, `ip`, `ptr` and `tmp`.
\
\ The back end's `data table` is a list of runs, which a count of 0 ends. It is read as a thread is.
\
\   count | address, a cell | step | bytes      a step of $FF copies; one of 0 repeats one byte
asm load-data
    lda #<`data table`
    sta ip
    lda #>`data table`
    sta ip+1
    lda (ip)
@run:
    sta tmp                 ; the count
    jsr operands
    jsr operand
    sta tmp+1               ; the step
    ldy #0
@read:
    jsr operand
@store:
    sta (ptr),y
    iny
    cpy tmp
    beq @next
    bit tmp+1
    bpl @store              ; the same byte again
    bra @read
@next:
    jsr operand
    bne @run
    rts
end-asm

\ Start the system. `(break)` may be jumped to between any two instructions: it empties both stacks.
asm reset
    sei
    cld
    ldx #$FF
    txs
    ldx #dsp0
    jsr `load-data`
    lda #`jmp-indirect-op`
    sta dispatch
    lda #>`token table`
    sta dispatch+2          ; `next` supplies the low byte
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
