\ Reading one file of source, without the file module. The platform defines `source-buffer`, a
\ kilobyte on a page boundary.

threaded-assembly
private

\ The parameter list of OPEN: count, path, buffer, reference number.
asm open-list
    .byte 3
    .word 0, `source-buffer`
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

: file-call ( call #parameters -- code )  ['] read-list c!  ['] read-list prodos ;

: read-char ( -- char | -1 )
  read-call 4 file-call  dup end-of-file-code = if drop -1 else  ?prodos file-char c@ ascii-bits and  then ;

\ A line ends in CR, as ProDOS has it, or in LF, or with the file.
: ends-file-line? ( n -- n flag )  dup 0< over 'cr' = or over 'lf' = or ;
\ A line that is too long is still counted, so that the interpreter refuses it.
: keep-char ( u char -- u+1 )  over [ /tib 1- ] literal min tib + c! 1+ ;

\ The flag is false if the file has ended with nothing more on the line.
: file-line ( -- u flag )
  0 begin  read-char ends-file-line? 0= while  keep-char  repeat  0< over 0= and 0= ;

override : next-line ( -- u flag )  source-id 0 > if file-line else next-line then ;

: interpret-file ( i*x addr -- j*x )
  opened-path !  open-call ['] open-list mli  opened-file c@  dup source-file c!  source-kind !
  interpret-lines ;

\ However the file ends, the prompt comes next.
override : prompt-forever ( -- )
  source-file c@ if  close-call 1 file-call drop  0 source-file c!  then  prompt-forever ;
