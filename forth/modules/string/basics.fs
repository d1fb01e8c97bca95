\ Comparing and searching strings.

require modules/string/slices.fs

\ Set u bytes to spaces.
: blank ( addr u -- )  bl fill ;
inline blank

private

\ Give the difference of the first two bytes that differ, or 0.
: difference ( addr1 addr2 u -- n )
  bounds ?do  count i c@ - ?dup if  nip unloop exit  then  loop drop 0 ;

public

\ Give -1, 0 or 1 as the first string sorts before, with or after the second.
: compare ( addr1 u1 addr2 u2 -- n )
  rot 2dup u< >r  2dup u> >r   \ R: first-longer? first-shorter?
  r@ if nip else drop then     \ addr1 addr2 and the shorter length
  difference ?dup if  0< 1 or  r> r> 2drop  else r> r> - then ;

\ Look for the second string in the first. Give the rest from the match on, or else the whole.
: search ( addr1 u1 addr2 u2 -- addr3 u3 flag )
  dup 0= if  2drop true exit  then
  >r >r 2dup begin                     \ the whole, the rest  R: u2 addr2
    r@ c@ scan                         \ Skip to its first character.
    r> over r@ u< swap >r 0= while     \ Is there room for it?
    over r> r@ over >r difference while
    1 /string
  repeat  2swap true  else false then  nip nip  r> r> 2drop ;

[cpu] 65c02 [module] optimizer and [if]
include cpu/65c02/speed/strings.fs
[then]
