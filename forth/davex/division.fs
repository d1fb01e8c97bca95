\ Floored division, which the user can redirect, and which throws if the quotient does not fit.

private

\ Throw unless the quotient is 0 or has the sign of x.
: ?fits ( n x -- n )  over xor 0< over and if -11 throw then ;

override : sm/rem ( d n1 -- n2 n3 )  2dup xor >r sm/rem r> ?fits ;
override : fm/mod ( d n1 -- n2 n3 )  2dup xor >r fm/mod r> ?fits ;

: widened ( n1 n2 -- d n2 )  >r s>d r> ;

\ Divide, rounding toward zero; give remainder and quotient.
: s/rem ( n1 n2 -- n3 n4 )  widened sm/rem ;
\ Divide, rounding down; give remainder and quotient.
: f/mod ( n1 n2 -- n3 n4 )  2dup or 0< if widened fm/mod else 0 swap um/mod then ;

override : /mod ( n1 n2 -- n3 n4 )  f/mod ;
asm /mod
    jmp `f/mod`
end-asm

\ Divide a double. It is deferred, and starts as `fm/mod`.
: m/mod ( d n1 -- n2 n3 )  fm/mod ;
asm m/mod
    jmp `fm/mod`
end-asm

override : */mod ( n1 n2 n3 -- n4 n5 )  >r m* r> m/mod ;

fast f/mod / mod
