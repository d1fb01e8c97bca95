\ Fetching and storing. The address is the right item.
\
\ An offset is never folded into `number,y`, which would carry into bank 1 if Y were negative.

private

\ Put the address where an instruction can go through it: anywhere but in A or on the return stack.
: point ( -- )
  right @ mode on-return-stack = if  free-a right @ lda,  in-a right !  then
  right @ in-a = if free-a then ;

\ Give the mode that goes through an address. What is left is `on-stack`, and `via-stack` is 0.
: indirect-mode ( mode1 -- mode2 )
  dup in-queue = if drop at-number else in-direct-page = via-direct-page and then ;

\ Give the operand for what operand1 points at.
: through ( operand1 -- operand2 )
  dup in-y = if  drop zero-place via-y  else  dup place-of swap mode indirect-mode  then operand! ;

: through-right, ( opcode -- )  right @ through swap op, ;

\ The status bit that makes A one byte wide.
$20 constant narrow-a

: byte-through-right, ( opcode -- )  narrow-a sep-op short,  through-right,  narrow-a rep-op short, ;

: pop-address ( -- )  pop-item right ! point free-a ;

: operator-next? ( -- flag )  next-token --token [ u<-token 1+ ] literal within ;
: number>variable ( -- )  [ at-number in-queue - ] literal items +! ;

\ A variable that the next token uses up is that instruction's operand.
: generate-@ ( -- )
  items @ immediate-operand? operator-next? and if  number>variable
  else  pop-address lda-op through-right, computed  then ;

\ An `if` looks only at Z, which the load of the byte has set.
: generate-c@ ( -- )
  pop-address lda-op byte-through-right,
  next-token if-token <> if  $FF and-op immediate,  then computed ;

\ Take an address, and get the value under it into A.
: pop-store ( -- )  pop-two point fetch-left ;
: generate-! ( -- )  pop-store sta-op through-right, ;
: generate-c! ( -- )  pop-store sta-op byte-through-right, ;
: generate-+! ( -- )
  pop-store take-left  clc-op byte, adc-op through-right,  sta-op through-right, ;
