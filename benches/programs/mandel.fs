\ Signed fixed point: escape times in the Mandelbrot set.
variable real  variable imaginary
: times ( a b -- product ) 250 */ ;
: escape ( -- steps )
  0 0 16 0 do
    over dup times over dup times
    2dup + 1024 > if 2drop 2drop i unloop exit then
    - real @ + >r times 2* imaginary @ + r> swap
  loop 2drop 16 ;
: bench ( seed -- sum )
  15 and 0 12 0 do
    i 48 * 288 - imaginary !
    16 0 do over i 48 * + 560 - real !  dup 2* + escape + loop
  loop nip ;
