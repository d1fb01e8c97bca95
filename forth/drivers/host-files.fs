\ The emulator's file device, which `src/emulator/devices/host_files.rs` describes.

private

create file-cells  8 allot

: ask-files ( x1 x2 x3 x4 action -- x5 x6 ior flag )
  >r  file-cells 4 + 2!  file-cells 2!  file-cells file-device 2 + !
  $FF file-device c!  file-device 1+ c@ $FF =  r> file-device c!  file-device 1+ c@ 0= and >r
  file-cells 2@  file-cells 4 + @ r> ;
: file-request ( x1 x2 x3 x4 action -- x5 x6 ior )  ask-files 0= if no-storage then ;
: file-command ( x1 x2 x3 x4 action -- ior )  file-request nip nip ;
: file-query ( fileid action -- ud ior )  >r dup dup dup r> file-request ;

: open-file ( addr u fam -- fileid ior )  0 1 file-request nip ;
: create-file ( addr u fam -- fileid ior )  0 2 file-request nip ;
: close-file ( fileid -- ior )  3 file-query nip nip ;
: read-file ( addr u1 fileid -- u2 ior )  0 4 file-request nip ;
: write-file ( addr u fileid -- ior )  0 5 file-command ;
: file-position ( fileid -- ud ior )  6 file-query ;
: reposition-file ( ud fileid -- ior )  0 7 file-command ;
: file-size ( fileid -- ud ior )  8 file-query ;
: resize-file ( ud fileid -- ior )  0 9 file-command ;
: flush-file ( fileid -- ior )  10 file-query nip nip ;
: delete-file ( addr u -- ior )  2dup 11 file-command ;
: rename-file ( addr1 u1 addr2 u2 -- ior )  12 file-command ;

\ Give the seconds since 1970, or 0 where the device is absent.
: clock-seconds ( -- ud )  0 dup 2dup 13 ask-files nip 0= if  2drop 0 dup  then ;
