\ Copying bytes, with the regions overlapping each way.

\ Hides a number from the standalone compiler, as in `arithmetic.fs`.
variable seed
: hidden ( x -- x )  seed @ xor ;
T{ $FF c@ $FF c@ xor seed ! -> }T

600 constant size
create buffer size allot

\ A prime, so that a byte differs from the one a page away.
: pattern ( offset -- char )  251 mod ;
: renew ( -- )  size 0 do  i pattern buffer i + c!  loop ;
: regions ( from to u -- addr1 addr2 u )  renew  >r >r buffer + hidden  r> buffer + hidden  r> hidden ;

\ Count the bytes of the whole buffer that are not as a true copy leaves them.
: faults ( from to u -- n )
  >r tuck - swap r> over +  0 size 0 do  \ from-to to end n
    i 3 pick 3 pick within 4 pick and i + pattern  buffer i + c@ <> -
  loop nip nip nip ;
: moved ( from to u -- n )  dup 2over rot regions move faults ;

T{ renew 0 1 3 faults -> 3 }T
T{ 5 9 0 moved  9 5 0 moved  5 5 0 moved -> 0 0 0 }T
T{ 5 6 1 moved  6 5 1 moved  5 5 300 moved -> 0 0 0 }T
T{ 5 6 2 moved  6 5 2 moved -> 0 0 }T
T{ 1 2 256 moved  2 1 256 moved  1 2 513 moved  2 1 513 moved -> 0 0 0 0 }T
\ Regions that share one byte, and that only touch.
T{ 1 257 257 moved  257 1 257 moved -> 0 0 }T
T{ 1 258 257 moved  258 1 257 moved -> 0 0 }T

\ Skip the line on a board that has `cmove>` only by way of `move`.
: if-public ( "text" -- )  c" cmove>" find nip 0= if postpone \ then ;
if-public  : copied ( from to u -- n )  dup 2over rot regions cmove> faults ;
if-public  T{ 5 9 0 copied  9 5 0 copied  9 5 1 copied -> 0 0 0 }T
if-public  T{ 1 2 513 copied  300 1 256 copied -> 0 0 }T
\ Copying down over itself repeats the highest byte.
if-public  T{ 2 1 3 regions cmove>  buffer @  buffer 2 + @  buffer 4 + @ -> $0400 $0404 $0504 }T
