\ Fetching and storing.
\
\ A variable is read only when its value is used. Such a lazy item is pinned, by copying it to a
\ temporary, before any store and before it is duplicated. Other fixed addresses may be a device's,
\ and are read at once.

private

: variable? ( addr -- flag )  data-base dp @ within ;
: lazy? ( operand -- flag )  [ in-memory 1- ] literal u> ;

: pin-byte ( index target -- )
  over entry@ lazy? if  over entry@ over move,  swap entry!  else 2drop then ;

\ Give the first entry of the top u items of the data stack.
: top-entries ( u -- index )  2* high-entry c@ swap - middle max ;
\ Which of an item's two entries has the low byte: 0 on the return stack, 1 on the data stack.
: low-offset ( index -- u )  middle < 0= negate ;

\ Pin the lazy items but for the top u. When the temporaries run out, settling pins them all.
: pin ( u -- )
  lazy c@ 0= if drop exit then
  0 lazy c!  top-entries low-entry c@ ?do
    i entry@ lazy? i 1+ entry@ lazy? or if
      find-spare spare @ 0= if  start-afresh find-spare leave  then
      i low-offset  i over + spare @ pin-byte  i 1+ swap - spare @ 1+ pin-byte
    then
  2 +loop ;

\ How the next access reaches memory: the word that lays it down, and a base for it.
variable access-form
variable access-base

\ The forms. The offset is 0 for the low byte and 1 for the high one.
\
\   direct,           lda base+offset       through-stack,    lda (base,x)
\   indexed,          lda base+offset,y     through-pointer,  lda (base)  or  ldy #n  lda (base),y
: direct, ( opcode offset -- )  access-base @ + swap op, ;
: indexed, ( opcode offset -- )  access-base @ +  swap absolute-y-form + long, ;
: through-stack, ( opcode offset -- )  drop access-base @ swap x-indirect-form - short, ;
: through-pointer, ( opcode offset -- )
  displacement @ + ?dup if  ldy-op op, indirect-y-form  else indirect-form then +
  access-base @ swap short, ;

: access, ( opcode offset -- )  access-form @ execute ;
: accessed ( -- )  0 displacement ! ;

in-zero-page ptr + constant pointer

\ The greatest displacement that Y can take, with room for the offset of a high byte.
254 constant y-reach

\ Put the sum of the right item and the displacement in `ptr`.
: displace-pointer, ( -- )
  right-low @ lda, clc-op byte, displacement @ 255 and adc-op op, pointer sta,
  right-high @ lda, displacement @ 8 rshift adc-op op, pointer 1+ sta, ;

\ Give the operand if it is on the stack, or else 0.
: if-on-stack ( operand1 -- operand2 )  dup 8 rshift [ on-stack 8 rshift ] literal = and ;

\ Put the right item in `ptr`, with the displacement if Y cannot take it.
: fill-pointer ( -- )
  displacement @ y-reach u> if  displace-pointer, accessed 0  else
    right-low @ in-pointer @ = whole-right? and if exit then
    right-low @ pointer move, right-high @ pointer 1+ move,
    right-low @ if-on-stack whole-right? and
  then in-pointer ! ;

\ Whether it is on the stack or elsewhere in zero page.
: low-operand? ( operand -- flag )  on-stack - [ in-memory on-stack - ] literal u< ;
\ Whether the right item's bytes lie side by side in zero page.
: whole-right? ( -- flag )  right-low @ dup 1+ right-high @ =  swap low-operand? and ;

\ Give the operand for a cell at addr, and whether there is one: there is none for pages 1 and 2,
\ whose addresses mean something else, nor for a cell at $FF or $FFFF.
: address>operand ( addr -- operand flag )
  dup 255 u< if  in-zero-page + true  else  dup in-memory -1 within  then ;

\ Choose the way to the address in the right item, for an access of so many bytes.
: aim ( bytes -- xt base )
  right-number if
    displacement @ + address>operand if  nip ['] direct, swap exit  then drop
  then
  right-high @ 0= displacement @ and if                 \ a table, and one byte to index it
    drop right-low @ ldy-op op,  ['] indexed, displacement @ exit
  then
  whole-right? displacement @ [ y-reach 1+ ] literal u< and if  \ it may be a pointer where it is
    right-low @ in-zero-page u< 0= if  drop ['] through-pointer, right-low @ exit  then
    dup 1 = displacement @ 0= and if  drop ['] through-stack, right-low @ exit  then
  then
  drop fill-pointer ['] through-pointer, pointer ;

: aim, ( bytes -- )  aim access-base ! access-form ! ;

: load-byte, ( offset target -- )  lda-op rot access, sta, ;

: aims-at-variable? ( -- flag )  access-form @ ['] direct, =  access-base @ variable? and ;

\ The first of two bytes must not land on the pointer, so that poses as an operand yet to be read.
: load-result, ( bytes -- bytes )
  forget-operands  dup 1- if access-base @ left-high ! then  choose-result
  0 result-low @ load-byte,  dup 1- if 1 result-high @ load-byte, then ;

: generate-fetch ( bytes -- )
  pop-one exchange  dup aim,
  aims-at-variable? if  access-base @ result!  1 lazy c!  else load-result, then
  1 = if 0 result-high ! then  accessed push-result ;

: generate-@ ( -- )  2 generate-fetch ;
: generate-c@ ( -- )  1 generate-fetch ;

: store-byte, ( source offset -- )
  access-form @ ['] direct, = if  access-base @ + move,  else  swap lda, sta-op swap access,  then ;

: generate-c! ( -- )  2 pin pop-two 1 aim,  left-low @ 0 store-byte,  accessed ;

\ A lazy high byte is read first, as the low byte may be stored just there.
: pin-left-high ( -- )
  left-high @ lazy? if  left-high @ in-zero-page tmp + tuck move, left-high !  then ;

: generate-! ( -- )
  2 pin pop-two 2 aim,
  access-form @ ['] direct, = if  access-base @ result! copy-left  else
    pin-left-high  left-low @ 0 store-byte,  left-high @ 1 store-byte,
  then accessed ;

: add-byte, ( source offset -- )  swap lda,  adc-op over access,  sta-op swap access, ;

: generate-+! ( -- )
  1 pin pop-two 2 aim,  clc-op byte,  left-low @ 0 add-byte,  left-high @ 1 add-byte,  accessed ;
