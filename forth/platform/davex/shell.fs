\ Calls of Davex and of the Monitor.

threaded-assembly
private

\ A routine's registers, before and after. Y and A make one cell.
return-base 1 + constant shell-ay
shell-ay 1 + constant shell-a
shell-a 1 + constant shell-x

\ Calls one of Davex's entry points, or a routine of the Monitor's by its address, with the
\ registers above. The flag is true if it clears the carry. Changes w.
asm shell? ( addr -- flag )
    jsr point
    ora #>`shell-entries`       ; the Monitor's addresses have these bits set already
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
