\ The console on a 6850 at `acia`.

private

acia     constant acia-control
acia     constant acia-status
acia 1 + constant acia-data

$01 constant acia-received
$02 constant acia-can-send

\ Eight data bits, no parity, one stop bit, and RTS low.
acia-rate $14 or constant acia-polled
acia-polled $80 or constant acia-interrupting
$03 constant acia-master-reset

\ The chip has no reset pin, so a master reset comes first.
: start-acia ( control -- )  acia-master-reset acia-control c!  acia-control c! ;

: console-emit ( char -- )  begin acia-status c@ acia-can-send and until  acia-data c! ;
fast console-emit

[defined] console-has-irq [if]

\ Hands a received byte, if there is one, to the key ring. Changes A and Y.
asm console-irq ( -- )
    lda `acia-status`
    lsr                         ; `acia-received` is bit 0
    bcc @done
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
