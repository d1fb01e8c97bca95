\ Rewriting tokens as they join the queue.
\
\   3 4 +    7                  5 -      -5 +
\   8 *      3 lshift           12 *     2 lshift dup 1 lshift +
\   x +!     x @ + x !

private

\ Cells that the definition has put on the return stack and not taken back.
variable return-cells

\ Replace the two literals that end the queue with what the token makes of them.
: fold ( token -- )
  >r take-literal take-literal swap r> --token - cells operators + @ execute literal, ;

: shift, ( u -- )  ?dup if literal, lshift-token plain, then ;

\ Shift out the low zero bits and the one bit above them, and count the zeros.
: low-zeros ( x1 -- x2 u )  0 begin  over 1 rshift -rot swap 1 and 0= while  1+  repeat ;

: lowest-bit-off ( x1 -- x2 )  dup 1- and ;

\ Zero, or a number with three bits or more.
: needs-multiply? ( x -- flag )  dup 0= swap lowest-bit-off lowest-bit-off or ;

\ Multiply by the literal that ends the queue.
: multiply, ( -- )
  last-literal needs-multiply? if  *-token plain, exit  then
  take-literal low-zeros shift,
  ?dup if  dup-token plain,  low-zeros nip 1+ shift,  +-token plain,  then ;

\ `+!` at the address that ends the queue.
: increase, ( -- )
  last-literal  @-token plain, +-token plain,  literal, !-token plain, ;

\ Add the literal that ends the queue. The 65c02's joins it to one that was added just before.
: add-literal, ( -- )  +-token plain, ;

\ The queue ends in a literal, and the token is one from `+!` to `u<`.
: simplify ( token -- )
  dup +!-token = if drop increase, exit then
  literals @ 1- if fold exit then
  dup *-token = if drop multiply, exit then
  dup --token = if  drop take-literal negate literal, +-token  then
  dup +-token = if drop add-literal, else plain, then ;

\ The token is `>r`, `r>`, `r@` or `execute`. The last taints, as does a reach for a cell that the
\ definition has not put there.
: watch-return-stack ( token -- )
  dup >r-token = if drop 1 return-cells +! exit then
  dup execute-token = return-cells @ 0= or if -1 tainted ! then
  dup execute-token = if 1 calls +! then
  r>-token = return-cells +! ;

\ Queue the token of a primitive.
: token, ( token -- )
  dup u<-token > if  dup watch-return-stack  else
    literals @ if  dup c!-token > if simplify exit then  then
  then plain, ;

: queue-call ( xt -- )  call-token step,  1 calls +! ;
: tainted-call ( xt -- )  tainted-call-token step,  1 calls +!  -1 tainted ! ;
