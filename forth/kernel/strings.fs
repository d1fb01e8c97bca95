\ Helpers on strings, which several modules share.

private

\ Make a small letter a capital, which is `bl` below it.
: upper ( char1 -- char2 )  dup [char] a - 26 u< bl and - ;

\ Drop the characters before the first char, or all if there is none.
: scan ( addr1 u1 char -- addr2 u2 )
  >r begin  dup while  over c@ r@ <> while  1 /string  repeat then  r> drop ;

\ Compare two names, whatever their letter case.
: same-name? ( addr1 u1 addr2 u2 -- flag )
  rot over = if
    begin dup while  \ addr1 addr2, and how many characters are yet to be compared
      1- >r  over r@ + c@ upper  over r@ + c@ upper =  r> swap while
    repeat  drop 1  then
  else drop 1 then  nip nip 0= ;  \ Only a match counts down to 0.
