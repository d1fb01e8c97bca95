\ Davex 1.40's memory and entry points. The emulator's stand-in reads this file too, so each line
\ starts with its number.

private

\ Give the address of Davex's first file buffer.
$0800 constant fbuff ( -- addr )
\ Give the address of the second, which `forth FILE` uses until the file ends.
$0C00 constant fbuff2 ( -- addr )
\ Give the address of the third, whose 512 bytes hold the interpreted strings.
$1000 constant fbuff3 ( -- addr )
\ Give the address of Davex's buffer for a directory entry.
$1A02 constant catbuff ( -- addr )

\ The 24-bit argument of some calls.
$61 constant shell-number
\ The command line, as a counted string. Davex edits a typed line there too.
$1900 constant shell-line-page
\ What Davex leaves free just below a command.
$8800 constant spare-shell-page
\ How many directories can be open.
11 constant most-shell-levels

\ The entry points, under Davex's own names. Each is an offset from this address.
$B000 constant shell-entries

$00 constant xgetparm_ch
$03 constant xgetparm_n
$06 constant xmess
$09 constant xprint_ftype
$0C constant xprint_access
$0F constant xprdec_2
$12 constant xprdec_3
$15 constant xprdec_pad
$18 constant xprint_path
$1B constant xbuild_local
$1E constant xprint_sd
$24 constant xredirect
$27 constant xpercent
$2A constant xyesno
$2D constant xgetln
$30 constant xbell
$33 constant xdowncase
$36 constant xplural
$39 constant xcheck_wait
$3C constant xpr_date_ay
$3F constant xpr_time_ay
$42 constant xprodos_err
$45 constant xprodos_er
$48 constant xerr
$4B constant xprdec_pady
$4E constant xdir_setup
$51 constant xdir_finish
$54 constant xread1dir
$57 constant xpmgr
$5A constant xmmgr
$5D constant xpoll_io
$60 constant xprint_ver
$63 constant xpush_level
$66 constant xfman_open
$69 constant xfman_read
$6C constant xrdkey
$6F constant xdirty
$72 constant xgetnump
$75 constant xyesno2
$78 constant xdir_setup2
$7B constant xshell_info
