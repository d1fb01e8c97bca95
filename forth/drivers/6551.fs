\ The console on a 6551 or a W65C51N at `acia`.

private

acia     constant acia-data
acia 1 + constant acia-status
acia 2 + constant acia-command
acia 3 + constant acia-control

$08 constant acia-received
$10 constant acia-can-send

\ Eight data bits, one stop bit, and the chip's own clock for the receiver.
acia-rate $10 or constant acia-format
\ No parity, RTS and DTR low, and no interrupt from the transmitter.
$09 constant acia-interrupting
$0B constant acia-polled

\ Any write to the status register resets the chip.
: start-acia ( command -- )  0 acia-status c!  acia-format acia-control c!  acia-command c! ;

[defined] console-has-irq [if]

\ Hands a received byte, if there is one, to the key ring. Changes A and Y.
asm console-irq ( -- )
    lda `acia-status`
    and #`acia-received`
    beq @done
    lda `acia-data`
    jmp `buffer-key`
@done:
    rts
end-asm

include drivers/key-ring.fs

: console-init ( -- )  acia-interrupting start-acia  start-key-ring ;

[else]

: console-init ( -- )  acia-polled start-acia ;
: console-poll ( -- char | -1 )  acia-status c@ acia-received and if acia-data c@ else -1 then ;
fast console-poll

[then]

\ The W65C51N always claims to be ready. And on either chip, a look at the status would swallow
\ the interrupt of a byte that had just come in. So these two wait out each character.
[defined] acia-needs-delay [defined] console-has-irq or [if]

\ Turns of the inner loop below for one bit: they take 5 cycles each, and the rest takes 14.
cycles/bit 10 - 0 5 um/mod nip  cycles/bit 14 u< [if] drop 1 [then] constant bit-turns

\ Ten bits, and one more as a margin.
11 constant bits-to-wait

\ `wait-character` keeps X, and changes A; on an 8-bit CPU it changes Y too.
[cpu] 65816 [if]

asm wait-character ( -- )
    phx
    lda #`bits-to-wait`
@bit:
    ldx #`bit-turns`+2          ; this loop has less overhead than `bit-turns` allows for
@turn:
    dex
    bne @turn
    dec
    bne @bit
    plx
    rts
end-asm

[else]

asm wait-character ( -- )
    txa
    pha
    ldx #`bits-to-wait`
@bit:
    ldy #<`bit-turns`
    lda #>`bit-turns`
@turn:
    dey
    bne @turn
    sec
    sbc #1                      ; 256 more turns for each count of the high byte
    bcs @turn
    dex
    bne @bit
    pla
    tax
    rts
end-asm

[then]

: console-emit ( char -- )  acia-data c!  wait-character ;

[else]

: console-emit ( char -- )  begin acia-status c@ acia-can-send and until  acia-data c! ;

[then]

fast console-emit
