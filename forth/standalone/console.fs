\ Printing, straight to the driver.

private

override : emit ( char -- )  console-emit ;
override : type ( addr u -- )  bounds ?do  i c@ emit  loop ;

\ A cell has at most 16 digits, so these need no check on the pictured string, and no doubles. A base
\ below 2 would never end, and takes the checked way.
: cell>text ( u -- addr u )
  base @ 2 u< if  0 d>text exit  then
  hold-end swap begin  0 base @ um/mod >r  >digit swap 1- tuck c!  r> dup 0= until
  drop hold-end over - ;
override : u. ( u -- )  cell>text type space ;
override : . ( n -- )  dup 0< if  [char] - emit negate  then u. ;
