\ Division and strings: numbers to text, counted in a hash table.
251 constant buckets
create counts buckets allot
create digits 6 allot
: spell ( n -- addr u )
  digits 6 + swap
  begin 10 /mod >r [char] 0 + swap 1- tuck c! r> dup 0= until drop
  digits 6 + over - ;
: hash ( addr u -- u ) 0 rot rot over + swap ?do 31 * i c@ + loop ;
: tally ( n -- ) spell hash 32767 and buckets mod counts + dup c@ 1+ swap c! ;
: bench ( seed -- sum )
  counts buckets 0 fill  400 0 do dup i 73 * + tally loop drop
  0 buckets 0 do dup 2* + counts i + c@ + loop ;
