\ A command of the Davex shell: entering, leaving, and its parameters.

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

override asm bye ( -- )
    ldx `shell-stack`
    txs
    rts
end-asm

\ What is asked of the shell, and then its answer: 0 if it has no such parameter.
variable shell-query

asm find-parameter ( -- )
    lda `shell-query`
    bmi @option
    jsr $B003
    bcc @found
@absent:
    lda #0
    tay
@found:
    sty `shell-query`
    sta `shell-query`+1
    rts
@option:
    jsr $B000
    bcs @absent
    lda #$FF
    tay
    bne @found
end-asm

: ask-shell ( char -- x )  shell-query ! find-parameter shell-query @ ;

\ A counted string, from which the command's header is made.
create switch-letters  0 c, 26 allot

public

\ How many parameters a command can have, besides its switches.
4 constant #parameters ( -- u )

\ Give a parameter of the command, counting from 0. One that was left out is empty.
: parameter ( u1 -- addr u2 )  dup #parameters u< if ask-shell else drop 0 then  dup if count else 0 then ;

\ Define a word that gives whether the command was called with this lower-case letter as a switch.
: switch: ( char "name" -- )
  dup [char] a - 26 u< 0=  switch-letters c@ 26 = or abort" a switch is one of up to 26 lower-case letters"
  128 or  dup switch-letters count + c!  switch-letters c@ 1+ switch-letters c!
  create c, does> c@ ask-shell ;
