\ Arithmetic, logic and shifts, a byte at a time. A byte that an operation leaves as it is costs
\ nothing: the result just names the same operand.
\
\ An operand that is a number is that number, so `right-low @ 0=` asks whether the byte is always 0.

private

\ A result that is about to be stored in a variable is computed there.
: choose-place ( -- )
  later-token !-token = if  next-token literal-token = if
    next-operand variable? if  next-operand try-result if exit then  then
  then then  choose-result ;

\ Whether the result's place is that of the left item.
asm in-place? ( -- flag )
    ldy #3
@byte:
    lda `left-low`,y
    cmp `result-low`,y
    jne `(0)`
    dey
    bpl @byte
    jmp `(-1)`
end-asm

: immediate-operand? ( operand -- flag )  on-stack u< ;

\ Lay down an instruction on a byte of the right item.
: low-bytes, ( opcode -- )  right-low @ swap op, ;
: high-bytes, ( opcode -- )  right-high @ swap op, ;

: increment, ( low high -- )  swap inc-op op,  bne-op skip,  swap inc-op op, land-here ;

\ Step the result's high byte unless the branch is taken.
: carry, ( step-opcode branch -- )  skip, swap  result-high @ swap op,  land-here ;

\ Take one from the left item, which is the result too.
: decrement, ( -- )  left-low @ lda, dec-op bne-op carry,  left-low @ dec-op op, ;

\ Combine left and right into the result, by `adc` or `sbc`; setup is `clc` or `sec`.
: sum, ( opcode setup -- )
  right-low @ if
    left-low @ lda, byte, dup low-bytes, result-low @ sta,
    in-place? if                        \ a high byte of 0 or 255 makes a step of one at most
      right-high @ 0= if  adc-op = if inc-op bcc-op else dec-op bcs-op then carry, exit  then
      right-high @ 255 = over adc-op = and if  drop dec-op bcs-op carry, exit  then
    then
    left-high @ lda,
  else                                  \ the low byte stays as it is
    left-low @ result-low !
    right-high @ 0= if  2drop left-high @ result-high ! exit  then
    left-high @ lda, byte,
  then
  high-bytes, result-high @ sta, ;

: add, ( -- )
  in-place? if  right-number if
    dup 1 = if  drop left-low @ left-high @ increment, exit  then
    -1 = if  decrement, exit  then
  then then
  adc-op clc-op sum, ;

\ A number that the next token adds to its address.
variable displacement

\ The tokens that take an address start with that of `@`.
+!-token @-token - 1+ constant #access-tokens

: generate-+ ( -- )
  pop-two number-last
  next-token @-token - #access-tokens u< if
    right-number if  displacement ! push-left exit  then
  then
  choose-place  right-low @ result-low @ = if exchange then  add, push-result ;

: generate-- ( -- )  pop-two choose-place sbc-op sec-op sum, push-result ;

\ The opcode of `and`, `ora` or `eor`.
variable logic-op

\ A number goes second, and an operand that is in A goes first.
: order-operands ( a b -- a' b' )  over immediate-operand? over in-a? or if swap then ;
\ The number that leaves the other byte as it is.
: neutral-byte ( -- char )  logic-op @ and-op = 255 and ;

\ Give the operand that holds a op b, which is the target only if it had to be computed.
: logic, ( a b target -- operand )
  -rot order-operands  dup neutral-byte xor
  dup 0= if  2drop nip exit  then                       \ b changes nothing
  255 = logic-op @ eor-op <> and if  nip nip exit  then \ b is the answer, whatever a is
  swap lda, logic-op @ op, dup sta, ;

\ A flag has one byte for both halves, and so has what two flags give.
: twin-halves? ( -- flag )  left-low @ left-high @ =  right-low @ right-high @ = and ;

: generate-logic ( opcode -- )
  logic-op !  pop-two choose-place
  left-low @ right-low @ result-low @ logic, result-low !
  twin-halves? if result-low @ else  left-high @ right-high @ result-high @ logic,  then
  result-high ! push-result ;

: generate-and ( -- )  and-op generate-logic ;
: generate-or ( -- )  ora-op generate-logic ;
: generate-xor ( -- )  eor-op generate-logic ;

\ The opcode of `asl` or `lsr`. Shifts are written for the left. `mirror` swaps the halves, so that
\ they serve for the right.
variable shift-op

: swap-cells ( addr -- )  dup 2@ swap rot 2! ;
: mirror ( -- )  shift-op @ lsr-op = if  left-low swap-cells result-low swap-cells  then ;
: shift-a, ( -- )  shift-op @ accumulator-form + byte, ;
: rotate-op ( -- opcode )  shift-op @ rotating-form + ;

\ Shift one byte in A, when no bit passes to the other.
: shift-byte, ( source u target -- operand )
  >r ?dup if  swap lda,  0 do shift-a, loop  r> dup sta,  else r> drop then ;

\ Shift by 1 to 7 bits, with the high byte in A and the low one in the result's place.
: shift-both, ( u -- )
  dup 1 = in-place? and if
    drop  left-low @ shift-op @ op,  left-high @ rotate-op op, exit
  then
  left-low @ lda, shift-a, result-low @ sta,  left-high @ lda,
  begin  rotate-op accumulator-form + byte,  1- ?dup while  result-low @ shift-op @ op,  repeat
  result-high @ sta, ;

\ Whether the loop's index has just one byte, which is the low one of the left item.
: byte-index? ( record -- record flag )  dup >index @ left-low @ = over >index 2 + @ 0= and ;
: last-index ( record -- u )  >goal @ 1- ;

\ Whether the left item is the index of a short loop, and stays a byte when shifted up by u.
: stays-byte? ( u -- flag )
  shift-op @ asl-op =  left-high @ 0= and  this-loop @ and
  dup if  byte-index?  swap last-index rot lshift 256 u< and  else nip then ;

\ Shift the left item by whole bytes, which takes no code, and give the bits that remain.
: shift-bytes ( u1 -- u2 )
  dup 7 u> if
    8 -  dup 7 u> if  drop 0 0 left-low !  then         \ by 16 or more, nothing is left
    left-low @ left-high !  0 left-low !
  then ;

\ For a low byte that stays as it is. A high byte that is the number 0 is shifted by no bits.
: shift-high, ( u -- )
  left-high @ swap left-high @ 0= 0= and result-high @ shift-byte, result-high !
  left-low @ result-low ! ;

: shift-low, ( u -- )  left-low @ swap result-low @ shift-byte, result-low !  0 result-high ! ;

: shift-left, ( u -- )
  shift-bytes
  dup 0= left-low @ 0= or if shift-high, exit then
  dup stays-byte? if shift-low, exit then
  shift-both, ;

\ A count that is not a number takes a call of xt.
: generate-shift ( xt opcode -- )
  shift-op !  pop-two right-number if
    nip choose-place mirror shift-left, mirror push-result
  else 2 call-on-two then ;

: generate-lshift ( -- )  ['] lshift asl-op generate-shift ;
: generate-rshift ( -- )  ['] rshift lsr-op generate-shift ;

$80 constant byte-sign

\ The comparison puts the sign in C, to be shifted back in.
: generate-2/ ( -- )
  pop-one choose-place
  left-high @ lda, byte-sign cmp-op op,  ror-op accumulator-form + byte, result-high @ sta,
  left-low @ lda,  ror-op accumulator-form + byte, result-low @ sta,  push-result ;

: generate-* ( -- )  pop-two ['] * 2 call-on-two ;
: generate-um* ( -- )  pop-two ['] um* 0 call-on-two ;
\ Taking the third item too has the run's check cover it.
: generate-um/mod ( -- )  pop-two pop-result push-result ['] um/mod 2 call-on-two ;
