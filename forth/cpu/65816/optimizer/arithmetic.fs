\ Arithmetic, logic and shifts. The left item goes to A, and the right one is the operand.

private

$8000 constant sign-bit

\ How well an item does on the left: A best, then a copy of A, Y, memory, and a number worst.
: rank ( operand -- n )  dup in-a? 2 and  over register? -  swap immediate-operand? + ;

\ Take two items, the better one on the left, and tell whether they have changed sides.
: pop-ordered ( -- flag )  pop-two  left @ rank right @ rank <  dup if exchange then ;

\ No instruction takes a register as its operand, so that goes by way of `tmp`.
: to-tmp, ( register -- operand )
  tmp in-direct-page operand!  dup rot in-y = if sty-op else sta-op then op, ;
: with-right, ( opcode -- )  right @ dup register? if to-tmp, then  swap op, ;

: logic, ( opcode -- )  pop-ordered drop take-left with-right, computed ;
: generate-and ( -- )  and-op logic, ;
: generate-or ( -- )  ora-op logic, ;
: generate-xor ( -- )  eor-op logic, ;

\ Lay down the one opcode n times, or the other if n is negative.
: steps, ( n up-opcode down-opcode -- )  rot dup 0< if negate -rot nip else -rot drop then times, ;

2 constant most-steps
: few-steps? ( n -- flag )  most-steps +  [ most-steps 2* 1+ ] literal u< ;

: nudge-y, ( n -- )  iny-op dey-op steps,  in-y dup changed push-item ;
\ Adding 0 takes no instruction, so it sets no flags.
: nudge-a, ( n -- )  take-left dup inc-op dec-op steps, computed  0= if 0 flags-at ! then ;

\ Add a small number in steps of one: in Y if the left item is there, and no other is.
: nudge, ( n -- )
  left @ in-y = if  0 left !  in-y used? 0= if nudge-y, exit then  in-y left !  then
  nudge-a, ;

: sum, ( setup-opcode -- )  byte, adc-op with-right, computed ;

: generate-+ ( -- )
  pop-ordered drop  right-number over few-steps? and
  if nudge, else  drop take-left clc-op sum,  then ;

\ With the sides changed, the left item is inverted and added: a - b = not b + a + 1.
: generate-- ( -- )
  pop-ordered take-left if  -1 eor-op immediate, sec-op sum,
  else  sec-op byte, sbc-op with-right, computed  then ;

\ The mask keeps what a shift by eight places leaves. With a mask of 0, that clears the cell.
: limit-shift ( mask1 u1 -- mask2 u2 )  dup 15 u> if  2drop 0 8  then ;
: shift-byte, ( mask u1 -- u2 )  xba-op byte,  swap and-op immediate,  8 - ;

\ Shift by a number, or else call xt. A shift by 0 only needs its item to be there.
: shift-by, ( xt opcode mask -- )
  pop-number 0= if  2drop 2 2 call-primitive exit  then
  ?dup 0= if  0 item 2drop 2drop exit  then
  pop-left take-left  limit-shift  dup 7 > if shift-byte, else nip then
  swap times, drop computed ;

: generate-lshift ( -- )  ['] lshift asl-op $FF00 shift-by, ;
: generate-rshift ( -- )  ['] rshift lsr-op $00FF shift-by, ;

\ The comparison copies the sign to the carry.
: generate-2/ ( -- )  pop-left take-left  sign-bit cmp-op immediate,  ror-op byte, computed ;
