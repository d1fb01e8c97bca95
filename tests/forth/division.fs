\ `sm/rem` with each pair of signs, and at the ends of what a quotient and a divisor can be.

\ Hides a number from the standalone compiler, as in `arithmetic.fs`.
variable seed
: hidden ( x -- x )  seed @ xor ;
T{ $FF c@ $FF c@ xor seed ! -> }T

: divided ( d n1 -- n2 n3 )  >r swap hidden swap hidden r> hidden sm/rem ;
T{ 7. 2 divided  7. -2 divided -> 1 3 1 -3 }T
T{ -7. 2 divided  -7. -2 divided -> -1 -3 -1 3 }T
T{ -6. 2 divided  0. -5 divided  -1. 5 divided -> 0 -3 0 0 -1 0 }T
T{ -65536. 2 divided  65536. -2 divided -> 0 -32768 0 -32768 }T
T{ -65537. 2 divided  -65535. -2 divided -> -1 -32768 -1 32767 }T
T{ -32768. -32768 divided  32768. -32768 divided -> 0 1 0 -1 }T
T{ 32767. -32768 divided  -32767. -32768 divided -> 32767 0 -32767 0 }T
T{ 1073774591. -32768 divided -> 32767 -32768 }T
T{ -1073741823. -32768 divided -> -32767 32767 }T
T{ -1073741822. 32767 divided -> -32766 -32768 }T
T{ -32768 hidden -32768 -32768 */mod -> 0 -32768 }T
