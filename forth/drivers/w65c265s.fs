\ The W65C265S: the console on UART 0, and the way back to the monitor.

private

$DF22 constant port6
$DF26 constant port6-direction
$DF27 constant chip-selects
$DF40 constant bus-control
$DF41 constant speed-control
$DF42 constant timer-control
$DF43 constant timers-running
$DF46 constant timer-interrupts
$DF48 constant uart-flags
$DF49 constant uart-interrupts
$DF66 constant baud-timer
$DF70 constant uart-control
$DF71 constant uart-data

$80 constant hide-monitor
$FF80 constant first-vector

: set-bits ( mask addr -- )  tuck c@ or swap c! ;

\ The monitor's own interrupts go off first, or its handlers would take the bytes.
: console-init ( -- )
  0 uart-interrupts c!  0 timer-interrupts c!
  2 port6 set-bits  2 port6-direction set-bits
  timer-control c@ $EF and timer-control c!
  [ cycles/bit 8 + 4 rshift 1- ] literal baud-timer !  8 timers-running set-bits
  $25 uart-control c! ;

: console-emit ( char -- )  begin uart-flags c@ 2 and until  uart-data c! ;

asm console-emit
    sep #$20
    lda #2
@busy:
    bit `uart-flags`
    beq @busy
    tya
    sta `uart-data`
    rep #$20
    jmp drop
end-asm

\ The UARTs' vectors cannot be hooked while the monitor's ROM shows, so only flash can use them.
[defined] runs-from-rom [if]

asm console-irq ( -- )
    .a8
    lda `uart-flags`
    and #1
    beq @done
    sta `uart-flags`
    lda `uart-data`
    jmp `buffer-key`
@done:
    rts
end-asm

include drivers/key-ring.fs

override : console-init ( -- )  console-init  1 uart-interrupts c!  start-key-ring ;

[else]

: console-poll ( -- char | -1 )  uart-flags c@ 1 and if uart-data c@ else -1 then ;

asm console-poll
    lda #-1
    sep #$20
    lda `uart-flags`
    lsr
    lda #-1
    bcc @done
    inc
    xba
    lda `uart-data`
@done:
    rep #$20
    jmp `push-a`
end-asm

[then]

[defined] runs-from-rom [if]

\ The monitor starts a signed flash before it has switched on the RAM and the fast clock.
override asm prepare-board
    sep #$20
    lda #$FB
    sta `chip-selects`
    lda #$F9
    tsb `speed-control`
    ldx #256
@settle:
    dex
    bne @settle
    lda #$02
    tsb `speed-control`
    lda #`hide-monitor`
    tsb `bus-control`
    rep #$20
    jmp start
end-asm

[then]

\ Waits until two characters have had time to leave, then resets the monitor.
override asm bye
    sei
    ldx #`cycles/bit`*4
@drain:
    dex
    bne @drain
    txa
    tcd
    sep #$20
    lda #`hide-monitor`
    trb `bus-control`
    sec
    xce
    jmp ($FFFC)
end-asm
