\ Calls of ProDOS. Each has a number and a parameter list, whose first byte counts the parameters.

require platform/prodos/addresses.fs

threaded-assembly
private

$C0 constant create-call
$C1 constant destroy-call
$C2 constant rename-call
$C4 constant get-file-info-call
$C8 constant open-call
$CA constant read-call
$CB constant write-call
$CC constant close-call
$CD constant flush-call
$CE constant set-mark-call
$CF constant get-mark-call
$D0 constant set-eof-call
$D1 constant get-eof-call

\ ProDOS's error codes. The three from `no-directory-code` on say that a path leads nowhere.
$43 constant bad-reference-code
$44 constant no-directory-code
$47 constant duplicate-code
$4C constant end-of-file-code
$4D constant bad-position-code

\ Makes the call whose number and list are stored after the `jsr`, where ProDOS looks for them.
\ ProDOS keeps X and Y.
asm call-prodos ( -- code )
    jsr `prodos-entry`
    .res 3
    jmp `push-a`
end-asm
' call-prodos 3 + constant called-number
' call-prodos 4 + constant called-list

: prodos ( call list -- code )  called-list !  called-number c!  call-prodos ;
: prodos-ior ( code -- ior )  dup if prodos-errors or then ;
: ?prodos ( code -- )  prodos-ior throw ;

\ Make a ProDOS call with a parameter list. An error throws $FE00 plus its code.
: mli ( u addr -- )  prodos ?prodos ;
