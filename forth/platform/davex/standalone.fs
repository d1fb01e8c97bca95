\ A command of the Davex shell: entering, leaving, and its parameters.

require platform/prodos/addresses.fs
require platform/davex/addresses.fs

private

\ The CPU's stack pointer at entry.
1 reserve shell-stack

\ Davex may enter again without loading anew, so all data is set at each start.
override asm reset
    cld
    tsx
    stx `shell-stack`
    jmp `(initialize)`
end-asm

\ Returns to Davex from any depth.
override asm bye ( -- )
    ldx `shell-stack`
    txs
    rts
end-asm

\ What is asked of the shell, and then its answer: 0 if it has no such parameter.
variable shell-query

\ A query with bit 7 set is a switch's letter, and is answered by -1. Any other is the number of
\ a parameter, and is answered by its string. Changes A, X and Y.
asm find-parameter ( -- )
    lda `shell-query`
    bmi @option
    jsr `shell-entries`+xgetparm_n
    bcc @found
@absent:
    lda #0
    tay
@found:
    sty `shell-query`
    sta `shell-query`+1
    rts
@option:
    jsr `shell-entries`+xgetparm_ch
    bcs @absent
    lda #$FF
    tay
    bne @found                  ; always
end-asm

: ask-shell ( char -- x )  shell-query ! find-parameter shell-query @ ;

\ A counted string, from which the command's header is made.
create switch-letters  0 c, 26 allot

: bad-switch? ( char -- flag )  [char] a - 26 u< 0=  switch-letters c@ 26 = or ;
: declare-switch ( char -- )  switch-letters count + c!  switch-letters c@ 1+ switch-letters c! ;

public

\ How many parameters a command can have, besides its switches.
4 constant #parameters ( -- u )

\ Give a parameter of the command, counting from 0. One that was left out is empty.
: parameter ( u1 -- addr u2 )  dup #parameters u< if ask-shell else drop 0 then  dup if count else 0 then ;

\ Define a word that gives whether the command was called with this lower-case letter as a switch.
: switch: ( char "name" -- )
  dup bad-switch? abort" a switch is one of up to 26 lower-case letters"
  apple-text-bit or  dup declare-switch  create c, does> c@ ask-shell ;
