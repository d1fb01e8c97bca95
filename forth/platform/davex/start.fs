\ Entering from Davex, and going back.

threaded-assembly
private

\ The counted string that Davex has given.
shell-x 1 + constant source-path

\ An empty counted string.
asm no-path
    .byte 0
end-asm

\ Davex may enter again without loading anew, with the path in A and Y.
asm reset
    sty `source-path`
    sta `source-path`+1
    tsx
    stx `return-base`
    cld
    ldx #`stack-cells`
    jmp start
end-asm
never-returns reset

hosted-image? [if]  include cpu/6502-threaded/break.fs  [then]

: greet ( i*x -- j*x )
  source-path @ c@ 0= if banner then  autostart
  source-path @ dup c@ if interpret-file else drop then ;

\ Each of these words is a `jmp`, whose operand the user may have changed before this start.
: undo-redirections ( -- )
  ['] f/mod [ ' /mod 1+ ] literal !  ['] fm/mod [ ' m/mod 1+ ] literal !
  ['] (message) [ ' message 1+ ] literal ! ;

override : boot ( -- )
  undo-redirections  here dup dictionary-start ! fence !  ['] greet attempt quit ;

public

\ Start Forth afresh, forgetting all definitions.
: cold ( i*x -- )  clear-stack  ['] no-path source-path !  ['] start restart ;
never-returns cold

\ Return to Davex, which closes the files that are open.
asm bye ( -- )
    ldx `return-base`
    txs
    rts
end-asm
never-returns bye
