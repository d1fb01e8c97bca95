\ Calls of Davex, the Monitor and ProDOS.

threaded-assembly
private

\ A routine's registers, before and after. Y and A make one cell.
return-base 1 + constant shell-ay
shell-ay 1 + constant shell-a
shell-a 1 + constant shell-x

\ Call the routine at addr, or at $B000 plus a byte. The flag is true if it clears the carry.
asm shell? ( addr -- flag )
    jsr point
    ora #$B0
    sta w+1
    stx `saved-x`
    ldy `shell-ay`
    lda `shell-a`
    ldx `shell-x`
    jsr @call
    sty `shell-ay`
    sta `shell-a`
    stx `shell-x`
    ldx `saved-x`
    ldy `saved-y`
    jmp `borrow-flag`
@call:
    jmp (w)
end-asm

: shell ( addr -- )  shell? drop ;
: shell-with-a ( char addr -- )  swap shell-a c! shell ;
: shell-with-ay ( x addr -- )  swap shell-ay ! shell ;
: result-a ( -- char )  shell-a c@ ;

\ The call number and the list's address are stored after the `jsr`.
asm call-prodos ( -- code )
    jsr $BF00
    .res 3
    jmp `push-a`
end-asm

: prodos ( call list -- code )  [ ' call-prodos 4 + ] literal !  [ ' call-prodos 3 + ] literal c!  call-prodos ;

$FE00 constant prodos-errors
: ?prodos ( code -- )  dup if prodos-errors or then throw ;

\ Make a ProDOS call with a parameter list. An error throws $FE00 plus its code.
: mli ( u addr -- )  prodos ?prodos ;
