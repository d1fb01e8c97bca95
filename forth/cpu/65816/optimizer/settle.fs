\ Settling the picture: the top item goes to Y, the others to their slots, and X to the second.

private

: empty-picture ( -- )
  left [ a-copy left - ] literal 0 fill  in-y items !
  [ 0 stack-bias - ] literal x-moved !  0 s-moved ! ;

: start-generating ( -- )
  0 queue zero-place + !  0 nesting-checked !  0 fault-call !  empty-picture assume-nothing ;

: push-return, ( operand -- )
  dup in-y = if  drop phy-op byte,  else
    dup immediate-operand? if  number-of pea-op long,  else
      dup in-a? 0= if spill-a then  lda, pha-op byte,
    then
  then  2 s-moved +! ;

: push-returns ( -- )
  8 begin ?dup while
    2 -  dup return-items + dup @ if  dup @ push-return,  0 over !  then drop
  repeat ;

\ Y cannot be loaded from the return stack, nor a slot from anything but a register.
: needs-a? ( source target -- flag )
  in-y = if  mode on-return-stack =  else register? 0= then ;

: move, ( source target -- )
  over in-a? >r  2dup needs-a? r> or if  swap lda, sta, exit  then
  dup changed  over in-y = if  nip sty-op op, exit  then
  drop dup immediate-operand? if  number-of ldy-op long,  else ldy-op op, then ;

\ In the present pass: the home of an item that is still away, and whether any item has moved.
variable unreached
variable progress

\ Move an item home, unless another needs what is there or what is in A.
: place-item ( bytes -- )
  dup items + >r  r@ @ swap  ?dup if stack-slot else in-y then
  2dup <> if
    dup unreached !  2dup needs-a? a-busy? and  over used? or 0= if
      2dup move,  dup r@ !  -1 progress !
    then
  then 2drop r> drop ;

\ When no item can move, they form a ring, and A takes one out to open it.
: place-items ( -- )
  items @ 0= if 0 stack-slot items ! then
  begin
    0 unreached !  0 progress !
    0 begin  dup place-item 2 +  dup items + @ 0= until drop
    unreached @ while
    progress @ 0= if  a-busy? if spill-a else  unreached @ dup lda, in-a rename  then then
  repeat ;

\ X goes down before the moves and up after them, so nothing lies below it.
: tidy ( -- )
  0 0 left 2!  push-returns
  home @ dup 0< if  negate dup x-moved +! dex-op times, 0  then
  place-items inx-op times,  home @ shrank
  a-copy @ in-y = in-y and a-copy !  empty-picture new-run ;

\ Settle it for code that knows nothing of it.
: settle ( -- )  tidy 0 limit-growth ;
\ Settle it within a definition, where the stack's margin takes a little growth.
: settle-within ( -- )  tidy 4 limit-growth ;

\ Make sure that the next token finds room in the picture. With `nc-limit` at 0 the stack is true
\ after every token, for the debugger.
: make-way ( -- )
  0 0 left 2!  items 12 + @  return-items 4 + @ or  home @ 32 > or  nc-limit @ 0= or
  if settle-within then ;
