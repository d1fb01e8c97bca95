\ Fetching and storing. The address is the right item.
\
\ An offset is never folded into `number,y`, which would carry into bank 1 if Y were negative.

private

\ Put the address where an instruction can go through it.
: point ( -- )
  right @ mode on-return-stack = if  free-a right @ lda,  in-a right !  then
  right @ in-a = if free-a then ;

: through-right, ( opcode -- )
  right @ dup in-y = if  drop zero-place via-y  else
    dup place-of swap mode
    dup in-queue = if drop at-number else in-direct-page = via-direct-page and then
  then operand! swap op, ;

\ The same with A one byte wide.
: byte-through-right, ( opcode -- )  $20 sep-op short,  through-right,  $20 rep-op short, ;

: pop-address ( -- )  pop-item right ! point free-a ;

\ A variable that the next token uses up is that instruction's operand.
: generate-@ ( -- )
  items @ immediate-operand?  next-token --token [ u<-token 1+ ] literal within and if
    [ at-number in-queue - ] literal items +!
  else  pop-address lda-op through-right, computed  then ;

\ An `if` looks only at Z, which the load of the byte has set.
: generate-c@ ( -- )
  pop-address lda-op byte-through-right,
  next-token if-token <> if  $FF and-op immediate,  then computed ;

: pop-store ( -- )  pop-two point fetch-left ;
: generate-! ( -- )  pop-store sta-op through-right, ;
: generate-c! ( -- )  pop-store sta-op byte-through-right, ;
: generate-+! ( -- )
  pop-store take-left  clc-op byte, adc-op through-right,  sta-op through-right, ;
