\ Reading the file that the command line names, without the file module.

threaded-assembly
private

\ The parameter list of ProDOS's OPEN: count, path, buffer, reference number.
asm open-list
    .byte 3
    .word 0, fbuff2
    .byte 0
end-asm

\ That of READ, whose start serves CLOSE: count, reference number, buffer, bytes wanted, bytes read.
asm read-list
    .byte 4, 0
    .word @char, 1, 0
@char:
    .byte 0
end-asm

' open-list 1 + constant opened-path
' open-list 5 + constant opened-file
' read-list 1 + constant source-file
' read-list 8 + constant file-char

: file-call ( call count -- code )  ['] read-list c!  ['] read-list prodos ;

: read-char ( -- char | -1 )
  $CA 4 file-call  dup $4C = if drop -1 else  ?prodos file-char c@ 127 and  then ;

\ A line ends in CR, as ProDOS has it, or in LF.
: file-line ( -- u flag )
  0 begin  read-char dup 0< over 13 = or over 10 = or 0= while
    over [ /tib 1- ] literal min tib + c! 1+
  repeat  0< over 0= and 0= ;

override : next-line ( -- u flag )  source-id 0 > if file-line else next-line then ;

: interpret-file ( i*x addr -- j*x )
  opened-path !  $C8 ['] open-list mli  opened-file c@  dup source-file c!  source-kind !
  interpret-lines ;

\ However the file ends, the prompt comes next.
override : prompt-forever ( -- )
  source-file c@ if  $CC 1 file-call drop  0 source-file c!  then  prompt-forever ;
