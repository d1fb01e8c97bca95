\ Blocks of memory, in forms that compile to tight loops.

private

[cpu] 65816 [if]

\ Two bytes at a time, and then the odd one.
override : fill ( addr u char -- )
  255 and dup 8 lshift or  -rot  dup >r 1 rshift 0 ?do  2dup ! cell+  loop
  r> 1 and if c! else 2drop then ;

\ An index register holds any count, so there is no need for pages.
override : cmove> ( addr1 addr2 u -- )  copy-rest-back 2drop ;

[else]

\ A page at a time, so that an index register does the counting. Each turn of the inner loop fills a
\ byte in both halves of the page.
override : fill ( addr u char -- )
  -rot  dup >r 8 rshift  over 128 + swap 0 ?do  \ char lower-half upper-half
    128 0 do  2 pick 2 pick i + c!  2 pick over i + c!  loop  256 + swap 256 + swap
  loop drop
  r> 255 and 0 ?do  2dup i + c!  loop 2drop ;

override : cmove ( addr1 addr2 u -- )
  dup >r 8 rshift 0 ?do
    256 0 do  over i + c@ over i + c!  loop  256 + swap 256 + swap
  loop
  r> 255 and 0 ?do  over i + c@ over i + c!  loop 2drop ;

[then]
