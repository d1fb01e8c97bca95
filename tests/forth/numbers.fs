\ Text to numbers, and the pictured string.

\ Hides a number from the standalone compiler, as in `arithmetic.fs`.
variable seed
: hidden ( x -- x )  seed @ xor ;
T{ $FF c@ $FF c@ xor seed ! -> }T

\ `>number` carries into the high cell, and wraps past its end.
: converted ( addr u1 -- ud u2 )  hidden 0 0 2swap >number nip ;
: cell-edge ( -- ud u ud u )  s" 65535" converted  s" 65536" converted ;
: carries ( -- ud u ud u )  s" 655359" converted  s" 123456789x" converted ;
: double-edge ( -- ud u ud u )  s" 4294967295" converted  s" 4294967297" converted ;
: in-hex ( -- ud u )  hex s" fEdCbA98" converted decimal ;
: goes-on ( -- ud u )  $10000. s" 5" hidden >number nip ;
T{ cell-edge -> 65535. 0 65536. 0 }T
T{ carries -> 655359. 0 123456789. 1 }T
T{ double-edge -> -1. 0 1. 0 }T
T{ in-hex  goes-on -> $FEDCBA98. 0 655365. 0 }T
T{ pad 0 converted -> 0. 0 }T

\ `holds` keeps the order, and goes in front of what is there.
: framed ( u -- addr u )  >r 7. <# # s" 123" drop r> hidden holds #> ;
T{ 3 framed converted  0 framed converted -> 1237. 0 7. 0 }T
\ The string may be an earlier pictured string, or the present one.
: again-held ( -- addr u )  1234. <# #s #> 1- <# holds 0. #> ;
: doubled ( -- addr u )  12. <# #s #> holds 0. #> ;
T{ again-held converted  doubled converted -> 123. 0 1212. 0 }T
\ The pictured string has room for 128 characters.
: held-length ( u1 -- u2 )  <# pad swap hidden holds 0. #> nip ;
: overflow-code ( u -- n )  ['] held-length catch nip ;
T{ 128 held-length -> 128 }T
T{ 129 overflow-code  -1 overflow-code -> -17 -17 }T

\ The interpreter's prefixes, signs and dots. A prefix holds for its own number only.
T{ #12 $12 %11 12 -> 12 18 3 12 }T
T{ #-12 $-12 %-11 'a' -> 0 12 -  0 18 -  0 3 -  97 }T
T{ 12. -12. $-10000. -> 12 0  -12 -1  0 -1 }T
