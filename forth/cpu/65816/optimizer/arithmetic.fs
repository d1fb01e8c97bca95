\ Arithmetic, logic and shifts. The left item goes to A, and the right one is the operand.

private

\ How well an item does on the left.
: rank ( operand -- n )  dup in-a? 2 and  over register? -  swap immediate-operand? + ;

\ Take two items, the better one on the left, and tell whether they have changed sides.
: pop-ordered ( -- flag )  pop-two  left @ rank right @ rank <  dup if exchange then ;

\ No instruction takes a register as its operand.
: with-right, ( opcode -- )
  right @ dup register? if
    tmp in-direct-page operand!  dup rot in-y = if sty-op else sta-op then op,
  then swap op, ;

: logic, ( opcode -- )  pop-ordered drop take-left with-right, computed ;
: generate-and ( -- )  and-op logic, ;
: generate-or ( -- )  ora-op logic, ;
: generate-xor ( -- )  eor-op logic, ;

: steps, ( n up-opcode down-opcode -- )  rot dup 0< if negate -rot nip else -rot drop then times, ;

\ Add a number from -2 to 2, in Y if no other item needs that.
: nudge, ( n -- )
  left @ in-y = if
    0 left !  in-y used? 0= if  iny-op dey-op steps,  in-y dup changed push-item exit  then
    in-y left !
  then
  take-left dup inc-op dec-op steps, computed  0= if 0 flags-at ! then ;

: sum, ( setup-opcode -- )  byte, adc-op with-right, computed ;

: generate-+ ( -- )
  pop-ordered drop  right-number over 2 + 5 u< and if nudge, else  drop take-left clc-op sum,  then ;

: generate-- ( -- )
  pop-ordered take-left if  -1 eor-op immediate, sec-op sum,
  else  sec-op byte, sbc-op with-right, computed  then ;

\ Shift by a number, or else call xt. The mask keeps what eight places leave.
: shift-by, ( xt opcode mask -- )
  pop-number 0= if  2drop 2 2 call-primitive exit  then
  ?dup 0= if  0 item 2drop 2drop exit  then
  pop-left take-left
  dup 15 u> if  2drop 0 8  then
  dup 7 > if  xba-op byte,  swap and-op immediate, 8 -  else nip then
  swap times, drop computed ;

: generate-lshift ( -- )  ['] lshift asl-op $FF00 shift-by, ;
: generate-rshift ( -- )  ['] rshift lsr-op $00FF shift-by, ;

: generate-2/ ( -- )  pop-left take-left  $8000 cmp-op immediate,  ror-op byte, computed ;
