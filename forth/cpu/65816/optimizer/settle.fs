\ Settling the picture: the top item goes to Y, the others to their slots, and X to the second.
\
\ This is a parallel move. `swap` leaves each of two items in the other's place, for example:
\
\   item 0: 0,x  wants Y          lda 0,x     opens the ring
\   item 1: Y    wants 0,x        sty 0,x
\                                 tay

private

\ `x-moved` starts by taking `stack-bias` off again.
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

: push-entry ( addr -- )  dup @ if  dup @ push-return,  0 over !  then drop ;

\ Push all that `>r` has taken, the oldest first.
: push-returns ( -- )  /return-items begin ?dup while  2 -  dup return-items + push-entry  repeat ;

\ Y cannot be loaded from the return stack, nor a slot from anything but a register.
: needs-a? ( source target -- flag )
  in-y = if  mode on-return-stack =  else register? 0= then ;

: by-way-of-a? ( source target -- source target flag )  over in-a? >r  2dup needs-a? r> or ;
: ldy, ( operand -- )  dup immediate-operand? if  number-of ldy-op long,  else ldy-op op, then ;

\ Unless the move is by way of A, Y is at one end of it.
: move, ( source target -- )
  by-way-of-a? if  swap lda, sta, exit  then
  dup changed  over in-y = if  nip sty-op op, exit  then
  drop ldy, ;

\ In the present pass: the home of an item that is still away, and whether any item has moved.
variable unreached
variable progress

: item-home ( bytes -- operand )  ?dup if stack-slot else in-y then ;

\ Tell whether another item needs what the move would overwrite: A, or the target.
: blocked? ( source target -- source target flag )  2dup needs-a? a-busy? and  over used? or ;

\ Move an item home, if it is away and can move.
: place-item ( bytes -- )
  dup items + >r  r@ @ swap item-home
  2dup <> if
    dup unreached !  blocked? 0= if  2dup move,  dup r@ !  true progress !  then
  then 2drop r> drop ;

: placing-pass ( -- )
  0 unreached !  false progress !  0 begin  dup place-item 2 +  dup items + @ 0= until drop ;

\ When no item can move, they wait for A or they form a ring. Then A takes one out to open it.
: unblock ( -- )  a-busy? if spill-a else  unreached @ dup lda, in-a rename  then ;

\ A top item that has not been touched must still come up into Y.
: place-items ( -- )
  items @ 0= if 0 stack-slot items ! then
  begin  placing-pass  unreached @ while  progress @ 0= if unblock then  repeat ;

\ Move X down if the stack has grown. Give the bytes by which it has yet to go up.
: lower-x, ( -- bytes )  home @ dup 0< if  negate dup x-moved +! dex-op times, 0  then ;

\ Places on the stacks have new names now, so only a copy of Y is remembered.
: keep-y-copy ( -- )  a-copy @ in-y = in-y and a-copy ! ;

\ Settle the picture, without a check for overflow. X goes down before the moves and up after them,
\ so nothing lies below it.
: tidy ( -- )
  0 0 left 2!  push-returns  lower-x, place-items inx-op times,
  home @ shrank  keep-y-copy empty-picture new-run ;

\ The bytes of growth that the stack's margin takes without a check.
4 constant unchecked-growth

\ Settle it for code that knows nothing of it.
: settle ( -- )  tidy 0 limit-growth ;
\ Settle it within a definition.
: settle-within ( -- )  tidy unchecked-growth limit-growth ;

\ The last two entries of each array are left for the next token.
/items 2 cells - constant spare-items
/return-items 2 cells - constant spare-return-items
\ Keeps the place of a slot within a byte.
32 constant highest-home

: crowded? ( -- flag )
  items spare-items + @  return-items spare-return-items + @ or  home @ highest-home > or ;

\ Make sure that the next token finds room in the picture. With `nc-limit` at 0 the stack is true
\ after every token, for the debugger.
: make-way ( -- )  0 0 left 2!  crowded? nc-limit @ 0= or if settle-within then ;
