\ The keyboard, the prompt and the report of an exception, by way of Davex.

threaded-assembly
private

\ The Monitor's COUT follows Davex's redirection, and keeps X and Y.
asm console-emit ( char -- )
    txa
    jmi `stack-fault`
    lda lows,x
    ora #$80
    jsr $FDED
    jmp drop
end-asm

\ Read a key, with char1 showing under the cursor.
: xkey ( char1 -- char2 )  128 or $6C shell-with-a  result-a 127 and ;

override : key ( -- char )  bl xkey ;
override : key? ( -- flag )  $C000 c@ 127 > ;

\ Davex edits a line where it keeps the rest of its own, so that is set aside meanwhile: if it can
\ be, in the page that Davex leaves free below a command.
$1901 constant shell-line
stock-room? [if]  $8804 constant saved-line  [else]  /tib reserve saved-line  [then]
saved-line constant scratch-line

\ Put the shell's line back, and the typed one where that was, with bit 7 clear.
asm exchange-lines ( -- )
    sty `saved-y`
    ldy #`/tib`
@char:
    lda `shell-line`-1,y
    and #$7F
    pha
    lda `saved-line`-1,y
    sta `shell-line`-1,y
    pla
    sta `saved-line`-1,y
    dey
    bne @char
    jmp `restore-next`
end-asm

: shell-keys ( addr size -- n )
  shell-line saved-line /tib cmove  $2D shell  exchange-lines
  shell-x c@ umin >r  saved-line swap r@ cmove  r> ;
override : read-keys ( addr size -- n )  shell-keys ;

\ Give bit 0 set if Davex has redirected input, and bit 1 if output.
: redirect? ( -- x )  0 $24 shell-with-a  result-a 6 rshift ;

: at-keyboard? ( -- flag )  redirect? 1 and source-id or 0= ;

override : prompt ( -- )  at-keyboard? if  state @ if ."  [OK]" else ."  OK" then cr  then ;

\ Print a counted string by way of Davex.
: cstype ( addr -- )  $18 shell-with-ay ;
\ Print Davex's message for a ProDOS error code.
: .p8_err ( u -- )  $45 shell-with-a ;

\ The description in the command's header.
asm title
    .word `(description)`
end-asm

override : banner ( -- )  at-keyboard? if  ['] title @ cstype cr  then ;

: (message) ( n -- )  ." Msg #"  base @ swap decimal . base ! ;

\ Tell of an exception that nothing has caught. It is deferred, and prints the number.
asm message ( n -- )
    jmp `(message)`
end-asm
redirectable message

: tell ( code -- )
  dup -2 = if  drop abort-text 2@ type  else
    culprit 2@ dup if type ." ? " else 2drop then  dup >r message r>
    dup -256 and prodos-errors = if .p8_err exit then  drop
  then cr ;

\ What the user has made of `message` may throw in its turn.
override : report ( code -- )  dup 1+ if ['] tell guarded drop then  clear-stack ;

\ A form feed clears an 80-column card, and the Monitor's routine the Apple's own screen.
: page ( -- )  12 emit  redirect? 2 < if $FC58 shell then ;

\ Move the cursor to a column, counted from 0. The 80-column firmware has a place of its own for it.
: htab ( u -- )  dup $24 c!  $057B c! ;
\ Move the cursor to a row, counted from 0.
: vtab ( u -- )  $FB5B shell-with-a ;
: at-xy ( u1 u2 -- )  vtab htab ;
