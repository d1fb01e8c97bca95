\ The file module's driver, on ProDOS. A fileid is one more than the number of its buffer.

private

\ ProDOS needs a kilobyte, on a page boundary, for each open file.
stock-room? [if]
  2 constant #files
  : file-buffer ( n -- addr )  10 lshift fbuff + ;
[else]
  5 constant #files
  #files 1024 * 255 + reserve file-buffers
  : file-buffer ( n -- addr )  10 lshift file-buffers + 255 + -256 and ;
[then]

\ For each buffer, ProDOS's reference number and the way of access; zeros while it is free.
create open-files  #files 2* allot  open-files #files 2* 0 fill

\ The parameter list of every call.
create request  12 allot
\ A path that is cut to fit here is still one character too long for ProDOS.
66 constant /path
create paths  /path 2* allot

: >ior ( code -- ior )
  dup $44 $47 within if drop -38 exit then
  dup $4D = if drop -36 exit then
  dup if prodos-errors or then ;
: ask-prodos ( call count -- ior )  request c!  request prodos >ior ;

: store-path ( addr1 u addr2 -- addr2 )  >r  /path 1- umin r@ place  r> ;
: name-path ( addr u -- )  paths store-path request 1+ ! ;

\ Gives 0 for a fileid that is not open.
: file-entry ( fileid -- x )  1- dup #files u< if cells open-files + @ else drop 0 then ;
\ Reference number 0 would mean all files, so an unknown one gets one that ProDOS refuses.
: name-file ( fileid -- )  file-entry dup 0= or request 1+ c! ;

: free-buffer ( -- n )  0 begin  dup 1+ file-entry while  1+  repeat ;

: open-file ( addr u fam -- fileid ior )
  8 lshift >r name-path  free-buffer dup #files = if  r> drop -69 exit  then
  dup file-buffer request 3 + !  $C8 3 ask-prodos
  r> request 5 + c@ or  over 0= and  2 pick cells open-files + !  swap 1+ swap ;

: close-file ( fileid -- ior )
  dup name-file  dup file-entry if  0 swap 1- cells open-files + !  else drop then  $CC 1 ask-prodos ;
: flush-file ( fileid -- ior )  name-file $CD 1 ask-prodos ;

\ ProDOS has no way of access, so that is checked here.
: transfer ( addr u1 fileid fam call -- u2 ior )
  >r 8 lshift over file-entry and 0= if  r> 2drop 2drop 0 -37 exit  then
  name-file  request 4 + !  request 2 + !  0 request 6 + !  r> 4 ask-prodos  request 6 + @ swap ;
: read-file ( addr u1 fileid -- u2 ior )  1 $CA transfer  dup $FE4C <> and ;
: write-file ( addr u fileid -- ior )  2 $CB transfer nip ;

\ Places in a file have three bytes.
: get-place ( fileid call -- ud ior )  swap name-file 2 ask-prodos  request 2 + @ request 4 + c@ rot ;
: set-place ( ud fileid call -- ior )
  >r name-file  dup 255 u> if  r> drop 2drop -36 exit  then
  request 4 + c!  request 2 + !  r> 2 ask-prodos ;
: file-position ( fileid -- ud ior )  $CF get-place ;
: reposition-file ( ud fileid -- ior )  $CE set-place ;
: file-size ( fileid -- ud ior )  $D1 get-place ;
: resize-file ( ud fileid -- ior )  $D0 set-place ;

\ Access, the file type for text, no auxiliary type, a plain file, and the present date and time.
create new-text-file  $C3 c, 4 c, 0 , 1 c, 0 , 0 ,  read-only

: create-file ( addr u fam -- fileid ior )
  >r 2dup name-path  new-text-file request 3 + 9 cmove  $C0 7 ask-prodos
  dup $FE47 <> and ?dup if  r> drop nip exit  then
  r> open-file ?dup if exit then
  0 0 2 pick resize-file  dup if  over close-file drop  then ;

: delete-file ( addr u -- ior )  name-path $C1 1 ask-prodos ;
: rename-file ( addr1 u1 addr2 u2 -- ior )
  paths /path + store-path request 3 + !  name-path $C2 2 ask-prodos ;

: interpret-file ( i*x addr -- j*x )  count 0 include-stored ;

\ `cold` forgets the open files, so they are closed.
override : boot ( -- )  0 request 1+ c!  $CC 1 ask-prodos drop  boot ;
