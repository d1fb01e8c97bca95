\ The emulator's file device, which `src/emulator/devices/host_files.rs` describes.

private

 1 constant open-file-action
 2 constant create-file-action
 3 constant close-file-action
 4 constant read-file-action
 5 constant write-file-action
 6 constant position-file-action
 7 constant reposition-file-action
 8 constant size-file-action
 9 constant resize-file-action
10 constant flush-file-action
11 constant delete-file-action
12 constant rename-file-action
13 constant clock-action
$FF constant unknown-file-action

file-device 1 + constant file-device-status
file-device 2 + constant file-device-cells

\ The device takes four cells from here, and leaves two results and an ior in the first three.
create file-cells  8 allot
file-cells 4 + constant later-file-cells

: give-file-cells ( x1 x2 x3 x4 -- )  later-file-cells 2!  file-cells 2!  file-cells file-device-cells ! ;
: file-action ( action -- status )  file-device c!  file-device-status c@ ;
\ Neither RAM nor ROM answers an unknown action with $FF and then a known one with 0.
: is-served? ( action -- flag )  unknown-file-action file-action $FF =  swap file-action 0= and ;

\ The flag is false if the device is absent.
: ask-files ( x1 x2 x3 x4 action -- x5 x6 ior flag )
  >r give-file-cells  r> is-served? >r  file-cells 2@  later-file-cells @ r> ;
: file-request ( x1 x2 x3 x4 action -- x5 x6 ior )  ask-files 0= if no-storage then ;
: file-command ( x1 x2 x3 x4 action -- ior )  file-request nip nip ;
: file-query ( fileid action -- ud ior )  >r dup dup dup r> file-request ;

: open-file ( addr u fam -- fileid ior )  0 open-file-action file-request nip ;
: create-file ( addr u fam -- fileid ior )  0 create-file-action file-request nip ;
: close-file ( fileid -- ior )  close-file-action file-query nip nip ;
: read-file ( addr u1 fileid -- u2 ior )  0 read-file-action file-request nip ;
: write-file ( addr u fileid -- ior )  0 write-file-action file-command ;
: file-position ( fileid -- ud ior )  position-file-action file-query ;
: reposition-file ( ud fileid -- ior )  0 reposition-file-action file-command ;
: file-size ( fileid -- ud ior )  size-file-action file-query ;
: resize-file ( ud fileid -- ior )  0 resize-file-action file-command ;
: flush-file ( fileid -- ior )  flush-file-action file-query nip nip ;
: delete-file ( addr u -- ior )  2dup delete-file-action file-command ;
: rename-file ( addr1 u1 addr2 u2 -- ior )  rename-file-action file-command ;

\ Give the seconds since 1970, or 0 where the device is absent.
: clock-seconds ( -- ud )  0 dup 2dup clock-action ask-files nip 0= if  2drop 0 dup  then ;
