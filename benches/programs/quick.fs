\ Pointers and recursion: quicksort, then binary search.
300 constant items
create data items cells allot
: shuffle ( seed -- )
  items 0 do dup 2* 2* + 12345 + dup 4 rshift data i cells + ! loop drop ;
: exchange ( addr1 addr2 -- ) 2dup @ swap @ rot ! swap ! ;
: split ( first last -- middle )
  tuck over do  i @ 2 pick @ < if dup i exchange cell+ then  2 +loop  tuck exchange ;
: sort ( first last -- )
  2dup u< 0= if 2drop exit then
  2dup split >r  r@ cell+ swap recurse  r> 2 - recurse ;
: rank ( n -- index )
  >r 0 items begin 2dup < while
    2dup + 2/ dup cells data + @ r@ < if 1+ rot drop swap else nip then
  repeat drop r> drop ;
: bench ( seed -- sum )
  shuffle  data data items 1- cells + sort  0 4096 0 do dup 2* + i rank xor 16 +loop ;
