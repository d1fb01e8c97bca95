\ The Apple II's screen and keyboard. Their characters have bit 7 set.

private

: console-init ( -- )  ;
: console-poll ( -- char | -1 )  $C000 c@ dup 127 > if  127 and  0 $C010 c!  else drop -1 then ;

\ The resident system has a quicker one.
[undefined] console-emit [if]

create screen-char  1 allot

\ The Monitor's COUT follows Davex's redirection, and keeps X and Y.
asm call-cout ( -- )
    lda `screen-char`
    ora #$80
    jmp $FDED
end-asm

: console-emit ( char -- )  screen-char c! call-cout ;

[then]

\ A standalone command divides as the resident system does.
require platform/davex/division.fs
