\ Arithmetic in forms that fold well.

private

\ The general case stays a call, so that the usual one is small enough to be expanded in a loop.
override : /mod ( n1 n2 -- n3 n4 )  /mod ; never-native
override : /mod ( n1 n2 -- n3 n4 )  over 0< over 0< or if /mod else 0 swap um/mod then ; allow-native

\ One bit on its way through a byte, for the optimizer's table look-up of shifts.
: zeros, ( u -- )  0 do 0 c, loop ;
create rising-bits   8 zeros,  1 c, 2 c, 4 c, 8 c, 16 c, 32 c, 64 c, 128 c,  23 zeros,  read-only
create falling-bits  8 zeros,  128 c, 64 c, 32 c, 16 c, 8 c, 4 c, 2 c, 1 c,  23 zeros,  read-only
