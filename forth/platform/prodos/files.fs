\ The file module's driver, on ProDOS. A fileid is one more than the number of its buffer.
\
\ The platform defines `#files`, and `file-buffer ( n -- addr )`, which gives a kilobyte on a page
\ boundary.

require throw-codes.fs

private

\ A cell for each buffer: ProDOS's reference number, with the fam as the high byte; or 0 if it is free.
create open-files  #files 2* allot  open-files #files 2* 0 fill

\ The parameter list of every call, and the fields that the calls have in it.
create request  12 allot
request 1 + constant request-path
request 3 + constant request-new-path
request 3 + constant request-attributes
request 3 + constant request-buffer
request 5 + constant opened-reference
request 1 + constant request-reference
request 2 + constant request-data
request 4 + constant request-length
request 6 + constant length-done
\ A place in a file has three bytes: a cell and a high byte.
request 2 + constant request-place
request 4 + constant request-place-high

\ A path that is cut to fit here is still one character too long for ProDOS.
66 constant /path
create paths  /path 2* allot

: >ior ( code -- ior )
  dup no-directory-code duplicate-code within if drop no-such-file-error exit then
  dup bad-position-code = if drop file-position-error exit then
  prodos-ior ;
: ask-prodos ( call #parameters -- ior )  request c!  request prodos >ior ;

prodos-errors end-of-file-code or constant end-of-file-ior
prodos-errors duplicate-code or constant duplicate-ior

: store-path ( addr1 u addr2 -- addr2 )  >r  /path 1- umin r@ place  r> ;
: name-path ( addr u -- )  paths store-path request-path ! ;

\ Gives 0 for a fileid that is not open.
: file-entry ( fileid -- x )  1- dup #files u< if cells open-files + @ else drop 0 then ;
\ Reference number 0 would mean all files, so an unknown one gets one that ProDOS refuses.
: name-file ( fileid -- )  file-entry dup 0= or request-reference c! ;

: free-buffer ( -- n )  0 begin  dup 1+ file-entry while  1+  repeat ;
: open-in-buffer ( n -- ior )  file-buffer request-buffer !  open-call 3 ask-prodos ;
\ The buffer stays free if the file did not open.
: note-opened ( n ior fam-bits -- n ior )
  opened-reference c@ or  over 0= and  2 pick cells open-files + ! ;

: open-file ( addr u fam -- fileid ior )
  8 lshift >r name-path  free-buffer dup #files = if  r> drop open-file-error exit  then
  dup open-in-buffer  r> note-opened  swap 1+ swap ;

: release-buffer ( fileid -- )  dup file-entry if  0 swap 1- cells open-files + !  else drop then ;
: close-file ( fileid -- ior )  dup name-file release-buffer  close-call 1 ask-prodos ;
: flush-file ( fileid -- ior )  name-file flush-call 1 ask-prodos ;

\ ProDOS opens every file for reading and writing, so the fam is checked here.
: is-barred? ( fileid fam -- fileid flag )  8 lshift over file-entry and 0= ;
: transfer ( addr u1 fileid fam call -- u2 ior )
  >r is-barred? if  r> 2drop 2drop 0 file-transfer-error exit  then
  name-file  request-length !  request-data !  0 length-done !
  r> 4 ask-prodos  length-done @ swap ;
: read-file ( addr u1 fileid -- u2 ior )  1 read-call transfer  dup end-of-file-ior <> and ;
: write-file ( addr u fileid -- ior )  2 write-call transfer nip ;

: get-place ( fileid call -- ud ior )
  swap name-file 2 ask-prodos  request-place @ request-place-high c@ rot ;
: set-place ( ud fileid call -- ior )
  >r name-file  dup 255 u> if  r> drop 2drop file-position-error exit  then
  request-place-high c!  request-place !  r> 2 ask-prodos ;
: file-position ( fileid -- ud ior )  get-mark-call get-place ;
: reposition-file ( ud fileid -- ior )  set-mark-call set-place ;
: file-size ( fileid -- ud ior )  get-eof-call get-place ;
: resize-file ( ud fileid -- ior )  set-eof-call set-place ;

\ Full access, the file type for text, no auxiliary type, a plain file, and the present date and time.
create new-text-file  $C3 c, 4 c, 0 , 1 c, 0 , 0 ,  read-only
9 constant /new-text-file

\ It is no error if the file is there already.
: make-text-file ( addr u -- ior )
  name-path  new-text-file request-attributes /new-text-file cmove
  create-call 7 ask-prodos  dup duplicate-ior <> and ;
\ A file that cannot be emptied is closed again.
: empty-file ( fileid -- fileid ior )  0 0 2 pick resize-file  dup if  over close-file drop  then ;

: create-file ( addr u fam -- fileid ior )
  >r 2dup make-text-file ?dup if  r> drop nip exit  then
  r> open-file ?dup if exit then  empty-file ;

: delete-file ( addr u -- ior )  name-path destroy-call 1 ask-prodos ;
: rename-file ( addr1 u1 addr2 u2 -- ior )
  paths /path + store-path request-new-path !  name-path rename-call 2 ask-prodos ;

: interpret-file ( i*x addr -- j*x )  count 0 include-stored ;

\ `cold` forgets the open files, so they are all closed.
override : boot ( -- )  0 request-reference c!  close-call 1 ask-prodos drop  boot ;
