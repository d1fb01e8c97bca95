\ Memory and text, across a page's end.

create buffer 300 allot

T{ $1234 buffer !  buffer c@  buffer 1+ c@ -> $34 $12 }T
T{ 255 buffer !  1 buffer +!  buffer @ -> 256 }T
T{ 1 2 buffer 2!  buffer @  buffer 2@ -> 2 1 2 }T
T{ buffer 300 7 fill  buffer 299 0 fill  buffer 298 + @ -> $0700 }T
T{ 9 buffer c!  buffer dup 1+ 299 move  buffer 1+ @  buffer 299 + c@ -> 9 0 }T

: digits ( u -- addr u )  0 <# #s #> ;
: number ( addr u -- u )  0 0 2swap >number 2drop drop ;
T{ 65535 digits nip -> 5 }T
T{ 40000 digits number -> 40000 }T
