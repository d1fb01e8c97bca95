\ Interrupt-driven input. The chip's driver defines `console-irq`, which hands a received byte to
\ `buffer-key`, and calls `start-key-ring` once the chip is set up.
\
\   key-ring   | taken ... | waiting ... | free ... |      the indexes wrap at 256
\                          ^ ring-out    ^ ring-in

private

require drivers/irq.fs

256 reserve key-ring
create ring-in  0 c,
create ring-out  0 c,
variable polled-key

\ An adapter may send a whole buffer of its own after it is told to stop.
192 constant ring-high
128 constant ring-low

\ `stop-sender` raises the line to the PC's CTS, and `release-sender` lowers it. They change A.
[defined] flow-mask [if]

via flow-port + constant flow-register
flow-register 2 + constant flow-directions

asm stop-sender ( -- )
    lda `flow-register`
    ora #`flow-mask`
    sta `flow-register`
    rts
end-asm

asm release-sender ( -- )
    lda `flow-register`
    and #$FF-`flow-mask`
    sta `flow-register`
    rts
end-asm

: start-flow ( -- )  release-sender  flow-directions c@ flow-mask or flow-directions c! ;

[else] [defined] flow-by-rts [if]

\ In the 6850's control register.
$40 constant acia-rts-high

asm stop-sender ( -- )
    lda #`acia-interrupting`|`acia-rts-high`
    sta `acia-control`
    rts
end-asm

asm release-sender ( -- )
    lda #`acia-interrupting`
    sta `acia-control`
    rts
end-asm

: start-flow ( -- )  ;

[else]

asm stop-sender ( -- )
`release-sender`:
    rts
end-asm

: start-flow ( -- )  ;

[then] [then]

[defined] (break) [if]

\ Ctrl-C also drops what was typed ahead. It does not return.
asm on-control-c
    lda `ring-in`
    sta `ring-out`
    jmp `(break)`
end-asm

override : interrupted ( -- )  unmask-irq interrupted ;

[else]

asm on-control-c
    jmp `store-key`
end-asm

[then]

3 constant control-c-key

\ Takes the key in A, and changes A and Y. When the ring is full, the key is lost.
asm buffer-key
    .a8
    .i8
    cmp #`control-c-key`
    jeq `on-control-c`
`store-key`:
    ldy `ring-in`
    sta `key-ring`,y
    iny
    tya
    sec
    sbc `ring-out`              ; how many will wait; 0 stands for 256
    beq @done
    sty `ring-in`
    cmp #`ring-high`
    jcs `stop-sender`
@done:
    rts
end-asm

\ Leaves the next key, or -1, in `polled-key`. With the ring empty this asks the chip itself, so
\ the console still works while interrupts are masked. Changes A and Y.
asm take-from-ring ( -- )
    .a8
    .i8
    php
    sei
    lda `ring-in`
    sec
    sbc `ring-out`
    cmp #`ring-low`
    bcs @take
    pha
    jsr `release-sender`
    pla
    bne @take
    jsr `console-irq`
    lda #$FF
    bne @done                   ; always
@take:
    ldy `ring-out`
    lda `key-ring`,y
    sta `polled-key`
    inc `ring-out`
    lda #0
@done:
    plp
    sta `polled-key`+1
    ora `polled-key`            ; A is 0 for a key, and $FF makes both bytes -1
    sta `polled-key`
    rts
end-asm

[cpu] 65816 [if]
\ Runs it with narrow registers, and keeps X and Y.
override asm take-from-ring ( -- )
    phx
    phy
    sep #$30
    jsr `take-from-ring`
    rep #$30
    ply
    plx
    rts
end-asm
[then]

: console-poll ( -- char | -1 )  take-from-ring polled-key @ ;
fast console-poll

: start-key-ring ( -- )  start-flow  take-irq-vector unmask-irq ;
