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

$02 constant uart-output-pin
\ Set in `timer-control`, it gives UART 0 timer 4 in place of timer 3.
$10 constant uart-on-timer-4
$08 constant baud-timer-bit
\ In `uart-flags` and `uart-interrupts`.
$01 constant uart-received
$02 constant uart-can-send
\ Transmitter on, eight data bits, receiver on.
$25 constant uart-settings
\ The timer gives 16 ticks to a bit, and counts to 0 inclusive.
cycles/bit 8 + 4 rshift 1- constant baud-divisor

$80 constant hide-monitor
$FF80 constant first-vector

: set-bits ( mask addr -- )  tuck c@ or swap c! ;

\ The monitor's own interrupts go off first, or its handlers would take the bytes.
: console-init ( -- )
  0 uart-interrupts c!  0 timer-interrupts c!
  uart-output-pin port6 set-bits  uart-output-pin port6-direction set-bits
  timer-control c@ [ uart-on-timer-4 $FF xor ] literal and timer-control c!
  baud-divisor baud-timer !  baud-timer-bit timers-running set-bits
  uart-settings uart-control c! ;

: console-emit ( char -- )  begin uart-flags c@ uart-can-send and until  uart-data c! ;

\ Changes A.
asm console-emit
    sep #$20
    lda #`uart-can-send`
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

\ Hands a received byte, if there is one, to the key ring. Runs with narrow registers.
asm console-irq ( -- )
    .a8
    lda `uart-flags`
    and #`uart-received`
    beq @done
    sta `uart-flags`            ; writing a flag clears it
    lda `uart-data`
    jmp `buffer-key`
@done:
    rts
end-asm

include drivers/key-ring.fs

override : console-init ( -- )  console-init  uart-received uart-interrupts c!  start-key-ring ;

[else]

: console-poll ( -- char | -1 )  uart-flags c@ uart-received and if uart-data c@ else -1 then ;

\ Changes A.
asm console-poll
    lda #-1
    sep #$20
    lda `uart-flags`
    lsr                         ; `uart-received` is bit 0
    lda #-1
    bcc @done
    inc                         ; 0, for the high byte
    xba
    lda `uart-data`
@done:
    rep #$20
    jmp `push-a`
end-asm

[then]

[defined] runs-from-rom [if]

\ The chip selects that the board uses, the RAM's among them.
$FB constant used-chip-selects
\ In `speed-control`: start the fast clock and give it all memory; then run on it.
$F9 constant start-fast-clock
$02 constant use-fast-clock

\ The monitor starts a signed flash before it has switched on the RAM and the fast clock.
\ There is no stack yet.
override asm prepare-board
    sep #$20
    lda #`used-chip-selects`
    sta `chip-selects`
    lda #`start-fast-clock`
    tsb `speed-control`
    ldx #256
@settle:
    dex
    bne @settle
    lda #`use-fast-clock`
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
    ldx #`cycles/bit`*4         ; five cycles a turn, so twenty bits
@drain:
    dex
    bne @drain
    txa                         ; 0, as reset code expects of the direct page
    tcd
    sep #$20
    lda #`hide-monitor`
    trb `bus-control`
    sec
    xce
    jmp ($FFFC)
end-asm
