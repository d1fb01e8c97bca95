\ The Double-Number word set and its extension.

needs core-ext

export d+
export dnegate
export dabs
export d.

\ Subtract d2 from d1.
: d- ( d1 d2 -- d3 )  dnegate d+ ;
\ Add a cell to a double.
: m+ ( d1 n -- d2 )  s>d d+ ;
\ Narrow to a cell.
: d>s ( d -- n )  drop ;
\ Shift left by one bit.
: d2* ( xd1 -- xd2 )  2dup d+ ;
\ Shift right by one bit, keeping the sign.
: d2/ ( xd1 -- xd2 )  swap 1 rshift over 15 lshift or swap 2/ ;

\ Test for zero.
: d0= ( xd -- flag )  or 0= ;
\ Test for a negative double.
: d0< ( d -- flag )  nip 0< ;
\ Test for equality.
: d= ( xd1 xd2 -- flag )  rot xor -rot xor or 0= ;

\ In these two the low cells are compared first. They decide whether equal high cells count as less.

\ Test whether ud1 is less than ud2, without signs.
: du< ( ud1 ud2 -- flag )  >r rot u> if  r> u> 0=  else r> u< then ;
\ Test whether d1 is less than d2.
: d< ( d1 d2 -- flag )  >r rot u> if  r> > 0=  else r> < then ;

private

\ Sort two doubles by their low cells and then by their high cells. A tie leaves the order as it is.
: sort-doubles ( d1 d2 -- d3 d4 )  over 4 pick u< if 2swap then  dup 3 pick < if 2swap then ;

public

\ Keep the greater.
: dmax ( d1 d2 -- d3 )  sort-doubles 2swap 2drop ;
\ Keep the smaller.
: dmin ( d1 d2 -- d3 )  sort-doubles 2drop ;
\ Bring the third pair to the top.
: 2rot ( x1 x2 x3 x4 x5 x6 -- x3 x4 x5 x6 x1 x2 )  >r >r 2swap r> r> 2swap ;

\ Print d at the right of a field of n columns.
: d.r ( d n -- )  >r d>text r> type-right ;

private

\ Multiply to three cells, the lowest first.
: ut* ( ud u -- u1 u2 u3 )  tuck um* >r >r um* 0 r> r> d+ ;
: magnitude* ( d n -- u1 u2 u3 )  abs >r dabs r> ut* ;
\ `m*/` without the signs; u is the remainder. The quotient's third cell is dropped.
: magnitude*/ ( d n1 n2 -- u ud )  abs >r magnitude*  r@ ud/mod drop  r> swap >r um/mod r> ;
\ Give a number that is negative if an odd number of the three are.
: sign-of-three ( d n1 n2 -- d n1 n2 n3 )  2dup xor 3 pick xor ;
\ Give a quotient the sign of n. Rounding toward zero has no use for the remainder u.
: signed-quotient ( u ud n -- d )  ?dnegate rot drop ;

public

\ Multiply d1 by n1 and divide by n2, with no overflow in between.
: m*/ ( d1 n1 n2 -- d2 )  sign-of-three >r  magnitude*/  r> signed-quotient ;

private

\ These do the same, but `to` knows a `2value` by its action.
: 2constant-action ( addr -- x1 x2 )  2@ ;
: 2value-action ( addr -- x1 x2 )  2@ ;
inline 2constant-action 2value-action d>s d0= d0< d= 2rot

override : assign ( i*x xt -- )
  dup >does ['] 2value-action = if  >body ['] 2! access  else assign then ;

public

\ Define a word that gives a pair.
: 2constant ( x1 x2 "name" -- )  create , , ['] 2constant-action (does>) ;
\ Define a word that gives a pair, until `to` changes it.
: 2value ( x1 x2 "name" -- )  create , , ['] 2value-action (does>) ;
\ Define a word that gives the address of two new cells.
: 2variable ( "name" -- )  create 0 , 0 , ;
\ Compile a pair as numbers.
: 2literal ( x1 x2 -- )  swap postpone literal postpone literal ; immediate compile-only
