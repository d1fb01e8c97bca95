\ Floored division, which the user can redirect.

threaded-assembly
private

: widened ( n1 n2 -- d n2 )  over 0< swap ;

\ Divide, rounding toward zero; give remainder and quotient.
: s/rem ( n1 n2 -- n3 n4 )  widened sm/rem ;
\ Divide, rounding down; give remainder and quotient.
: f/mod ( n1 n2 -- n3 n4 )  over 0< swap fm/mod ;

override : /mod ( n1 n2 -- n3 n4 )  f/mod ;
asm /mod
    jmp `f/mod`
end-asm

\ Divide a double. It is deferred, and starts as `fm/mod`.
: m/mod ( d n1 -- n2 n3 )  fm/mod ;
asm m/mod
    jmp `fm/mod`
end-asm
redirectable /mod m/mod

override : */mod ( n1 n2 n3 -- n4 n5 )  >r m* r> m/mod ;

fast f/mod / mod */mod
