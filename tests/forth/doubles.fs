\ Comparing doubles, where the two cells disagree and at the ends of the range.

\ Hides a number from the standalone compiler, as in `arithmetic.fs`.
variable seed
: hidden ( x -- x )  seed @ xor ;
T{ $FF c@ $FF c@ xor seed ! -> }T
: both-hidden ( d1 d2 -- d1 d2 )  hidden >r hidden >r hidden >r hidden r> r> r> ;

\ Each of these asks both ways round.
: less ( d1 d2 -- flag1 flag2 )  both-hidden 2over 2over d< >r  2swap d< r> swap ;
: below ( ud1 ud2 -- flag1 flag2 )  both-hidden 2over 2over du< >r  2swap du< r> swap ;
: greater-one ( d1 d2 -- d3 d3 )  both-hidden 2over 2over dmax >r >r  2swap dmax r> r> ;
: smaller-one ( d1 d2 -- d3 d3 )  both-hidden 2over 2over dmin >r >r  2swap dmin r> r> ;

\ Equal doubles.
T{ 5. 5. less  5. 5. below -> false false false false }T
T{ $80000000. 2dup less  $FFFFFFFF. 2dup below -> false false false false }T
T{ -5. -5. greater-one  -5. -5. smaller-one -> -5. -5. -5. -5. }T

\ Equal high cells: the low cells have no sign.
T{ $17FFF. $18000. less  $17FFF. $18000. below -> true false true false }T
T{ $FFFF0000. $FFFFFFFF. less  $FFFF0000. $FFFFFFFF. below -> true false true false }T
T{ $17FFF. $18000. greater-one -> $18000. $18000. }T
T{ $17FFF. $18000. smaller-one -> $17FFF. $17FFF. }T

\ Equal low cells, and low cells that point the other way.
T{ $10005. $20005. less  $10005. $20005. below -> true false true false }T
T{ $1FFFF. $20000. less  $1FFFF. $20000. below -> true false true false }T
T{ $1FFFF. $20000. greater-one -> $20000. $20000. }T
T{ $1FFFF. $20000. smaller-one -> $1FFFF. $1FFFF. }T

\ Unlike signs, and differences that overflow.
T{ -1. 0. less  -1. 0. below -> true false false true }T
T{ $80000000. $7FFFFFFF. less  $80000000. $7FFFFFFF. below -> true false false true }T
T{ $80000000. 1. less  -2. $7FFFFFFF. less -> true false true false }T
T{ $80000000. $7FFFFFFF. greater-one -> $7FFFFFFF. $7FFFFFFF. }T
T{ $80000000. $7FFFFFFF. smaller-one -> $80000000. $80000000. }T
T{ -1. 0. greater-one  -1. 0. smaller-one -> 0. 0. -1. -1. }T
