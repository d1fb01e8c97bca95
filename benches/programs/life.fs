\ Neighbours in a grid of bytes: Conway's Life.
18 constant width
width width * constant size
create world size allot  create next-world size allot
: populate ( seed -- ) size 0 do dup 2* 2* + 11 + dup 6 rshift 1 and world i + c! loop drop ;
: three ( addr -- n ) dup 1- c@ over c@ + swap 1+ c@ + ;
: neighbours ( addr -- n )
  dup width - three over width + three + over 1- c@ + swap 1+ c@ + ;
: lives? ( addr -- flag ) dup neighbours swap c@ or 3 = ;
: generation ( -- )
  width 1- 1 do
    width 1- 1 do
      j width * i + dup world + lives? 1 and swap next-world + c!
    loop
  loop  next-world world size move ;
: bench ( seed -- sum )
  populate  next-world size 0 fill  6 0 do generation loop
  0 size 0 do world i + c@ if i + then loop ;
