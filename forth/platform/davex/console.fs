\ The keyboard, the prompt and the report of an exception, by way of Davex.

threaded-assembly
private

\ COUT follows Davex's redirection. Changes A.
asm console-emit ( char -- )
    txa
    jmi `stack-fault`
    lda lows,x
    ora #`apple-text-bit`
    jsr `monitor-cout`
    jmp drop
end-asm

\ Read a key, with char1 showing under the cursor.
: xkey ( char1 -- char2 )  apple-text-bit or xrdkey shell-with-a  result-a ascii-bits and ;

override : key ( -- char )  bl xkey ;
override : key? ( -- flag )  keyboard-latch c@ ascii-bits > ;

\ Davex edits a line where it keeps the rest of its own, so that is set aside meanwhile: if it can
\ be, in the page that Davex leaves free below a command.
shell-line-page 1 + constant shell-line
stock-room? [if]  spare-shell-page 256 + /tib - constant saved-line  [else]  /tib reserve saved-line  [then]
saved-line constant scratch-line

\ Puts the shell's line back, and the typed one where that was, with bit 7 clear. Changes A.
asm exchange-lines ( -- )
    sty `saved-y`
    ldy #`/tib`
@char:
    lda `shell-line`-1,y
    and #`ascii-bits`
    pha
    lda `saved-line`-1,y
    sta `shell-line`-1,y
    pla
    sta `saved-line`-1,y
    dey
    bne @char
    jmp `restore-next`
end-asm

\ Leaves the typed line in `saved-line`, and gives its length.
: edit-in-shell ( -- u )  shell-line saved-line /tib cmove  xgetln shell  exchange-lines  shell-x c@ ;
: shell-keys ( addr size -- n )  edit-in-shell umin >r  saved-line swap r@ cmove  r> ;
override : read-keys ( addr size -- n )  shell-keys ;

\ Give bit 0 set if Davex has redirected input, and bit 1 if output.
: redirect? ( -- x )  0 xredirect shell-with-a  result-a 6 rshift ;

: at-keyboard? ( -- flag )  redirect? 1 and source-id or 0= ;

override : prompt ( -- )  at-keyboard? if  state @ if ."  [OK]" else ."  OK" then cr  then ;

\ Print a counted string by way of Davex.
: cstype ( addr -- )  xprint_path shell-with-ay ;
\ Print Davex's message for a ProDOS error code.
: .p8_err ( u -- )  xprodos_er shell-with-a ;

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

: name-culprit ( -- )  culprit 2@ tuck type  if ." ? " then ;
: from-prodos? ( code -- flag )  -256 and prodos-errors = ;

\ The code waits on the return stack, as the user's `message` may disturb the other.
\ Davex's own message ends its line.
: tell ( code -- )
  dup abort"-error = if  drop abort-text 2@ type  else
    name-culprit  dup >r message r>
    dup from-prodos? if .p8_err exit then  drop
  then cr ;

\ What the user has made of `message` may throw in its turn. Nothing is told of `abort`, -1.
override : report ( code -- )  dup 1+ if ['] tell guarded drop then  clear-stack ;

\ A form feed clears an 80-column card, and the Monitor's routine the Apple's own screen.
: page ( -- )  'ff' emit  redirect? 2 < if monitor-home shell then ;

\ Move the cursor to a column, counted from 0.
: htab ( u -- )  dup cursor-column c!  wide-cursor-column c! ;
\ Move the cursor to a row, counted from 0.
: vtab ( u -- )  monitor-tabv shell-with-a ;
: at-xy ( u1 u2 -- )  vtab htab ;
