\ Reading and writing files.

\ Open a file that exists.
export open-file ( addr u fam -- fileid ior )
\ Make a file, or empty one that exists, and open it.
export create-file ( addr u fam -- fileid ior )
\ Close a file.
export close-file ( fileid -- ior )
\ Read at most u1 bytes, and give how many there were.
export read-file ( addr u1 fileid -- u2 ior )
\ Write u bytes.
export write-file ( addr u fileid -- ior )
\ Give the place of the next read or write.
export file-position ( fileid -- ud ior )
\ Set the place of the next read or write.
export reposition-file ( ud fileid -- ior )
\ Give a file's length.
export file-size ( fileid -- ud ior )
\ Set a file's length.
export resize-file ( ud fileid -- ior )
\ Make sure that what was written is stored.
export flush-file ( fileid -- ior )
\ Remove a file.
export delete-file ( addr u -- ior )
\ Give the first file the second name.
export rename-file ( addr1 u1 addr2 u2 -- ior )

\ The way of access that only reads.
1 constant r/o ( -- fam )
\ The way of access that only writes.
2 constant w/o ( -- fam )
\ The way of access that reads and writes.
3 constant r/w ( -- fam )
\ Ask for access to bytes rather than lines, which makes no difference.
: bin ( fam -- fam )  ;

\ Tell by ior whether a file can be opened for reading; x is then `r/o`.
: file-status ( addr u -- x ior )  r/o open-file ?dup 0= if close-file else nip then  r/o swap ;

private

create file-messages
  file-position-error message: Invalid file position
  file-transfer-error message: Cannot read or write the file
  no-such-file-error message: No such file
  open-file-error message: Too many open files
end-messages
override : error-text ( code -- addr u )
  dup outside-root-error = if  drop s" The path leads out of the root folder" exit  then
  file-messages message? 0= if error-text then ;

\ What `write-line` ends a line with.
create line-ending  [cpu] 6502 [if] 'cr' [else] 'lf' [then] c,  read-only
create peeked  1 allot

\ Move the place of the next read back by u bytes.
: step-back ( u fileid -- ior )
  >r r@ file-position ?dup if  nip nip nip  else  rot 0 dnegate d+ r@ reposition-file  then  r> drop ;

\ Give the next byte, or -1 at the end or after a fault.
: next-byte ( fileid -- char | -1 )  peeked 1 rot read-file drop if peeked c@ else -1 then ;

\ Pass over the next byte if it is an LF.
: skip-lf ( fileid -- ior )
  dup next-byte dup 'lf' = swap 0< or if drop 0 else 1 swap step-back then ;

\ Give the length up to the first LF or CR.
: line-length ( addr u1 -- u2 )  2dup 'lf' scan nip -  tuck 'cr' scan nip - ;
\ Of u1 bytes that were read, give how many follow the line of u2 and the byte that ends it.
: read-too-far ( u1 u2 -- u2 u3 )  tuck - 1- ;
\ Whether a line ended in a CR, and all has gone well so far.
: lf-may-follow? ( addr u ior -- u ior flag )  -rot tuck + c@ 'cr' =  rot tuck 0= and ;

public

\ Read a line that ends in LF, CR or CR LF, or its first u1 characters; false means the end of the file.
: read-line ( addr u1 fileid -- u2 flag ior )
  >r  dup 0= if  nip r@ next-byte 0< 0= dup negate r> step-back exit  then  \ Only look for the end.
  over swap r@ read-file ?dup if  rot drop false swap r> drop exit  then
  2dup line-length  2dup = if  nip nip dup 0= 0= 0 r> drop exit  then       \ No end of line came.
  read-too-far r@ step-back  lf-may-follow? if  drop r@ skip-lf  then
  true swap r> drop ;

\ Write a string and the end of a line.
: write-line ( addr u fileid -- ior )
  dup >r write-file ?dup 0= if  line-ending 1 r@ write-file  then  r> drop ;
