\ Parsing strings and the input.

\ Drop the white space at the front of a string.
: -leading ( addr1 u1 -- addr2 u2 )
  begin  dup while  over c@ [ bl 1+ ] literal < while  1 /string  repeat then ;

private

: skip-to-blank ( addr1 u1 -- addr2 u2 )  begin  dup while  over c@ bl > while  1 /string  repeat then ;

public

\ Take the first word off a string; give the rest, and then the word.
: cleave ( addr1 u1 -- addr2 u2 addr3 u3 )
  -leading 2dup skip-to-blank  2swap 2 pick -  2swap -leading 2swap ;
\ Store the numbers of a string as bytes, skipping other words; give how many there were.
: hexstore ( addr1 u1 addr2 -- u2 )
  dup >r >r  begin  cleave dup while  \ R: addr2, and the place for the next byte
    number? ?dup if  2 = if drop then  r@ c!  r> 1+ >r  then
  repeat 2drop 2drop  r> r> - ;

\ Run xt with a string as the input.
: execute-parsing ( i*x addr u xt -- j*x )  string-source swap with-source ;

private

: input@ ( -- x1 x2 x3 x4 )  source-id >in @ source ;
: input! ( x1 x2 x3 x4 -- )  set-source >in ! source-kind ! ;

public

\ Compile the saving of the input source, as four cells on the return stack.
: input>r ( -- )  postpone input@ postpone 2>r postpone 2>r ; immediate compile-only
\ Compile the return to the input source that `input>r` saved.
: r>input ( -- )  postpone 2r> postpone 2r> postpone input! ; immediate compile-only
