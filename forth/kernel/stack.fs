\ Stack shuffling.

\ Remove the top two cells.
: 2drop ( x1 x2 -- )  drop drop ;
\ Copy the top two cells.
: 2dup ( x1 x2 -- x1 x2 x1 x2 )  over over ;
\ Exchange the top two pairs.
: 2swap ( x1 x2 x3 x4 -- x3 x4 x1 x2 )  rot >r rot r> ;
\ Copy the second pair to the top.
: 2over ( x1 x2 x3 x4 -- x1 x2 x3 x4 x1 x2 )  3 pick 3 pick ;
\ Copy the top cell unless it is zero.
: ?dup ( x -- 0 | x x )  dup if dup then ;

private

\ Remove the second cell.
: nip ( x1 x2 -- x2 )  swap drop ;
\ Copy the top cell to below the second.
: tuck ( x1 x2 -- x2 x1 x2 )  swap over ;
\ Put the top cell below the next two.
: -rot ( x1 x2 x3 -- x3 x1 x2 )  rot rot ;
