\ Fetching and storing.
\
\ A variable is read only when its value is used. Such a lazy item is pinned, by copying it to a
\ temporary, before any store and before it is duplicated. Other fixed addresses may be a device's,
\ and are read at once.

private

: variable? ( addr -- flag )  data-base dp @ within ;
: lazy? ( operand -- flag )  $2FF u> ;

: pin-byte ( index target -- )
  over entry@ lazy? if  over entry@ over move,  swap entry!  else 2drop then ;

\ Pin the lazy items but for the top u.
: pin ( u -- )
  lazy c@ 0= if drop exit then
  0 lazy c!  2* high-entry c@ swap - middle max  low-entry c@ ?do
    i entry@ lazy? i 1+ entry@ lazy? or if
      find-spare spare @ 0= if  start-afresh find-spare leave  then
      i middle < 0= negate  i over + spare @ pin-byte  i 1+ swap - spare @ 1+ pin-byte
    then
  2 +loop ;

\ How the next access reaches memory: the word that lays it down, and a base for it.
variable access-form
variable access-base

: direct, ( opcode offset -- )  access-base @ + swap op, ;
: indexed, ( opcode offset -- )  access-base @ +  swap $14 + long, ;
: through-stack, ( opcode offset -- )  drop access-base @ swap 4 - short, ;
: through-pointer, ( opcode offset -- )
  displacement @ + ?dup if ldy-op op, $0C else $0D then +  access-base @ swap short, ;

: access, ( opcode offset -- )  access-form @ execute ;
: accessed ( -- )  0 displacement ! ;

in-zero-page ptr + constant pointer

\ Put the right item in `ptr`, with the displacement if Y cannot take it.
: fill-pointer ( -- )
  displacement @ 254 u> if
    right-low @ lda, clc-op byte, displacement @ 255 and adc-op op, pointer sta,
    right-high @ lda, displacement @ 8 rshift adc-op op, pointer 1+ sta,  accessed 0
  else
    right-low @ in-pointer @ = whole-right? and if exit then
    right-low @ pointer move, right-high @ pointer 1+ move,
    right-low @ dup 8 rshift 1 = and whole-right? and
  then in-pointer ! ;

\ Whether the right item's bytes lie side by side in zero page.
: whole-right? ( -- flag )  right-low @ dup 1+ right-high @ =  swap $100 - $200 u< and ;

\ Choose the way to the address in the right item, for an access of so many bytes.
: aim ( bytes -- xt base )
  right-number if
    displacement @ +  dup 255 u< if in-zero-page + true else dup $300 -1 within then
    if  nip ['] direct, swap exit  then drop
  then
  right-high @ 0= displacement @ and if
    drop right-low @ ldy-op op,  ['] indexed, displacement @ exit
  then
  whole-right? displacement @ 255 u< and if
    right-low @ in-zero-page u< 0= if  drop ['] through-pointer, right-low @ exit  then
    dup 1 = displacement @ 0= and if  drop ['] through-stack, right-low @ exit  then
  then
  drop fill-pointer ['] through-pointer, pointer ;

: aim, ( bytes -- )  aim access-base ! access-form ! ;

: load-byte, ( offset target -- )  lda-op rot access, sta, ;

: generate-fetch ( bytes -- )
  pop-one exchange  dup aim,
  access-form @ ['] direct, =  access-base @ variable? and if
    access-base @ result!  1 lazy c!
  else
    \ The first byte must not land on the pointer.
    forget-operands  dup 1- if access-base @ left-high ! then  choose-result
    0 result-low @ load-byte,  dup 1- if 1 result-high @ load-byte, then
  then
  1 = if 0 result-high ! then  accessed push-result ;

: generate-@ ( -- )  2 generate-fetch ;
: generate-c@ ( -- )  1 generate-fetch ;

: store-byte, ( source offset -- )
  access-form @ ['] direct, = if  access-base @ + move,  else  swap lda, sta-op swap access,  then ;

: generate-c! ( -- )  2 pin pop-two 1 aim,  left-low @ 0 store-byte,  accessed ;

\ The first byte stored may be the lazy second one.
: generate-! ( -- )
  2 pin pop-two 2 aim,
  access-form @ ['] direct, = if  access-base @ result! copy-left  else
    left-high @ lazy? if  left-high @ in-zero-page tmp + tuck move, left-high !  then
    left-low @ 0 store-byte,  left-high @ 1 store-byte,
  then accessed ;

: add-byte, ( source offset -- )  swap lda,  adc-op over access,  sta-op swap access, ;

: generate-+! ( -- )
  1 pin pop-two 2 aim,  clc-op byte,  left-low @ 0 add-byte,  left-high @ 1 add-byte,  accessed ;
