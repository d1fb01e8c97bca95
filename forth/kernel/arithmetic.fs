\ Arithmetic on cells, with double intermediate results.

\ Add one.
: 1+ ( n1 -- n2 )  1 + ;
\ Subtract one.
: 1- ( n1 -- n2 )  1 - ;
\ Shift left by one bit.
: 2* ( x1 -- x2 )  1 lshift ;
\ Change the sign.
: negate ( n1 -- n2 )  0 swap - ;

private

\ Negate n1 if n2 is negative.
: ?negate ( n1 n2 -- n3 )  0< if negate then ;
\ Add two doubles.
: d+ ( d1 d2 -- d3 )  rot + >r  tuck + tuck u>  r> swap - ;  \ The carry is a flag: -1 or 0.
\ Change the sign of a double.
: dnegate ( d1 -- d2 )  invert swap negate tuck 0= - ;  \ Only a low cell of 0 carries.
\ Negate d1 if n is negative.
: ?dnegate ( d1 n -- d2 )  0< if dnegate then ;
\ Give the absolute value of a double.
: dabs ( d -- ud )  dup ?dnegate ;
\ Divide a double without signs, giving the remainder and a double quotient.
: ud/mod ( ud1 u1 -- u2 ud2 )  >r 0 r@ um/mod  r> swap >r  um/mod r> ;
\ Divide by a number that has no sign, rounding toward zero. Both results have the dividend's sign.
: d/magnitude ( d u -- n1 n2 )
  -rot dup >r dabs rot um/mod  r> 0< if  negate swap negate swap  then ;

public

\ Give the absolute value.
: abs ( n -- u )  dup 0< if negate then ;
\ Widen to a double, keeping the sign.
: s>d ( n -- d )  dup 0< ;
\ Multiply to a double.
: m* ( n1 n2 -- d )  2dup xor >r  abs swap abs um*  r> ?dnegate ;

\ Divide a double, rounding toward zero; give remainder and quotient.
: sm/rem ( d n1 -- n2 n3 )  dup >r abs d/magnitude  r> ?negate ;

\ Divide a double, rounding down; give remainder and quotient.
: fm/mod ( d n1 -- n2 n3 )
  dup >r sm/rem  over if
    over r@ xor 0< if  1- swap r@ + swap  then  \ A remainder must have the divisor's sign.
  then  r> drop ;

\ Divide, giving remainder and quotient.
: /mod ( n1 n2 -- n3 n4 )
  2dup xor >r  over >r  \ R: the signs of quotient and remainder
  >r abs 0 r> abs um/mod  swap r> ?negate  swap r> ?negate ;
\ Divide n1 by n2.
: / ( n1 n2 -- n3 )  /mod nip ;
\ Give the remainder of n1 divided by n2.
: mod ( n1 n2 -- n3 )  /mod drop ;
\ Divide the double product of n1 and n2 by n3, giving remainder and quotient.
: */mod ( n1 n2 n3 -- n4 n5 )  >r m* r> sm/rem ;
\ Divide the double product of n1 and n2 by n3.
: */ ( n1 n2 n3 -- n4 )  */mod nip ;
clobbers-scratch m* /mod / mod */
