\ The Apple II and ProDOS. The emulator's stand-in reads this file too, so each line starts with
\ its number.

private

$24 constant cursor-column
\ The 80-column firmware keeps a column of its own.
$057B constant wide-cursor-column

$BF00 constant prodos-entry

\ Bit 7 of the first is set while a key waits, and any access to the second takes the key.
$C000 constant keyboard-latch
$C010 constant keyboard-strobe

\ The Monitor's routines. COUT prints A, follows a shell's redirection, and keeps X and Y.
$FB5B constant monitor-tabv
$FC58 constant monitor-home
$FDED constant monitor-cout

\ A ProDOS error is thrown as this plus its code.
$FE00 constant prodos-errors

\ Text on the screen and from the keyboard has this bit set beside its ASCII code.
$80 constant apple-text-bit
$7F constant ascii-bits
