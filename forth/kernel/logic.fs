\ Flags and comparisons.

\ Flip every bit.
: invert ( x1 -- x2 )  -1 xor ;
\ Test for zero.
: 0= ( x -- flag )  0 = ;
\ Test for a negative number.
: 0< ( n -- flag )  0 < ;
\ Test whether n1 is greater than n2.
: > ( n1 n2 -- flag )  swap < ;
\ Keep the smaller.
: min ( n1 n2 -- n3 )  2dup > if swap then drop ;
\ Keep the greater.
: max ( n1 n2 -- n3 )  2dup < if swap then drop ;

private

\ A flag with every bit set.
-1 constant true ( -- true )
\ A flag with no bit set.
0 constant false ( -- false )
\ Test for inequality.
: <> ( x1 x2 -- flag )  = 0= ;
\ Test whether u1 is greater than u2, without signs.
: u> ( u1 u2 -- flag )  swap u< ;
\ Test whether x1 lies from x2 up to, but short of, x3.
: within ( x1 x2 x3 -- flag )  over - >r - r> u< ;
