\ The console on the Apple II's screen and keyboard. Their characters have bit 7 set.

require platform/prodos/addresses.fs

private

: console-init ( -- )  ;

: take-keystroke ( -- )  0 keyboard-strobe c! ;
: console-poll ( -- char | -1 )
  keyboard-latch c@ dup ascii-bits > if  ascii-bits and take-keystroke  else drop -1 then ;

\ A resident system may have a quicker one.
[undefined] console-emit [if]

create screen-char  1 allot

\ Prints `screen-char`. Changes A.
asm call-cout ( -- )
    lda `screen-char`
    ora #`apple-text-bit`
    jmp `monitor-cout`
end-asm

: console-emit ( char -- )  screen-char c! call-cout ;

[then]
