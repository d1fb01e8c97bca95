\ Shapes in a linked list, for mini-oof. Its `new` takes data space, so they are made as the file is read.

object class
  cell var next-shape
  method area ( o -- n )
  method grow ( n o -- )
  method describe ( o -- )
  method unused-method ( o -- )
end-class shape

:noname ( o -- )  ." area " area . ;  shape defines describe

shape class
  cell var wide
  cell var high
end-class box

:noname ( o -- n )  dup wide @ swap high @ * ;  box defines area
:noname ( n o -- )  2dup wide +!  high +! ;  box defines grow
:noname ( o -- )  ." box " [ shape :: describe ] ;  box defines describe

box class end-class wedge

:noname ( o -- n )  [ box :: area ] 2/ ;  wedge defines area
:noname ( o -- )  ." half " [ box :: describe ] ;  wedge defines describe

shape class
  cell var members
end-class group

: each ( i*x xt o -- j*x )
  begin  dup while  2dup 2>r swap execute 2r> next-shape @  repeat 2drop ;
: add-area ( n1 o -- n2 )  area + ;
: grow-by ( n o -- n )  over swap grow ;

:noname ( o -- n )  0 ['] add-area rot members @ each ;  group defines area
:noname ( n o -- )  ['] grow-by swap members @ each drop ;  group defines grow
:noname ( o -- )
  ." [ " ['] describe over members @ each ." ] " [ shape :: describe ] ;  group defines describe

: sized ( wide high class -- o )  new  tuck high !  tuck wide ! ;
: empty-group ( -- o )  group new  0 over members ! ;
: join ( group o -- group )  over members @ over next-shape !  over members ! ;

empty-group  3 4 box sized join  5 6 wedge sized join  constant inner
empty-group  7 2 box sized join  inner join  9 9 wedge sized join  constant picture

: go ( -- )  3 0 do  picture describe cr  i 1+ picture grow  loop  ." total " picture area . ;
