\ Variables and bit masks: Bresenham's lines in a bitmap.
create screen 1024 allot
variable x  variable y  variable dx  variable dy  variable sx  variable sy  variable error
: plot ( -- )
  128 x @ 7 and rshift  y @ 16 * x @ 8 / + screen +  tuck c@ xor swap c! ;
: heading ( from to -- step distance ) swap - dup 0< if -1 swap negate else 1 swap then ;
: line ( x0 y0 x1 y1 -- )
  rot dup y ! swap heading dy ! sy !  over x ! heading dx ! sx !
  dx @ dy @ - error !
  dx @ dy @ max 1+ 0 do
    plot  error @ 2*
    dup dy @ negate > if dy @ negate error +! sx @ x +! then
    dx @ < if dx @ error +! sy @ y +! then
  loop ;
: scramble ( x -- x' ) dup 2* 2* + 31 + ;
: point ( x -- x y ) dup 127 and swap 8 rshift 63 and ;
: bench ( seed -- sum )
  screen 1024 0 fill
  60 0 do scramble dup scramble dup >r swap point rot point line r> loop drop
  0 1024 0 do dup 2* + screen i + c@ + loop ;
