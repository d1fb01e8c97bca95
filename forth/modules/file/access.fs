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
  -36 message Invalid file position
  -37 message Cannot read or write the file
  -38 message No such file
  -69 message Too many open files
end-messages
override : error-text ( code -- addr u )
  dup -258 = if  drop s" The path leads out of the root folder" exit  then
  file-messages message? 0= if error-text then ;

create line-ending  [cpu] 6502 [if] 13 [else] 10 [then] c,  read-only
create peeked  1 allot

: step-back ( u fileid -- ior )
  >r r@ file-position ?dup if  nip nip nip  else  rot 0 dnegate d+ r@ reposition-file  then  r> drop ;

\ Give the next byte, or -1 at the end or after a fault.
: next-byte ( fileid -- char | -1 )  peeked 1 rot read-file drop if peeked c@ else -1 then ;

: skip-lf ( fileid -- ior )  dup next-byte dup 10 = swap 0< or if drop 0 else 1 swap step-back then ;

: line-length ( addr u1 -- u2 )  2dup 10 scan nip -  tuck 13 scan nip - ;

public

\ Read a line that ends in LF, CR or CR LF, or its first u1 characters; false means the end of the file.
: read-line ( addr u1 fileid -- u2 flag ior )
  >r  dup 0= if  nip r@ next-byte 0< 0= dup negate r> step-back exit  then
  over swap r@ read-file ?dup if  rot drop false swap r> drop exit  then
  2dup line-length  2dup = if  nip nip dup 0= 0= 0 r> drop exit  then
  tuck - 1- r@ step-back  -rot tuck + c@ 13 =  rot tuck 0= and if  drop r@ skip-lf  then
  true swap r> drop ;

\ Write a string and the end of a line.
: write-line ( addr u fileid -- ior )
  dup >r write-file ?dup 0= if  line-ending 1 r@ write-file  then  r> drop ;
