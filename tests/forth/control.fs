\ Control structures, defining words and exceptions.

: sign-of ( n -- -1 | 0 | 1 )  dup 0< if drop -1 else 0= 1+ then ;
T{ -256 sign-of  0 sign-of  256 sign-of -> -1 0 1 }T

: countdown ( n -- n ... 1 )  begin  dup 1 > while  dup 1-  repeat ;
T{ 3 countdown -> 3 2 1 }T

: turns ( limit start step -- count )  0 swap 2swap do  swap 1+ swap dup +loop  drop ;
T{ 300 0 1 turns -> 300 }T
T{ 0 10 -5 turns -> 3 }T

: first-multiple ( n -- u )  0 swap 100 90 do  i over mod 0= if  nip i swap leave  then  loop drop ;
T{ 7 first-multiple  101 first-multiple -> 91 0 }T

: factorial ( n -- n! )  dup 1 > if  dup 1- recurse *  then ;
T{ 7 factorial -> 5040 }T

: table ( x2 x1 x0 "name" -- )  create , , ,  does> ( index -- x )  swap cells + @ ;
30 20 10 table tens
T{ 0 tens  2 tens -> 10 30 }T

: checked ( n -- n )  dup 0< if 77 throw then ;
: try ( n -- code )  ['] checked catch nip ;
T{ 1 try  -1 try -> 0 77 }T
