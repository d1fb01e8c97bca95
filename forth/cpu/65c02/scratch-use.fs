\ Reads a handler's machine code to see whether it can do without the scratch cells, which take
\ longer to save than a small handler takes to run. Whatever is not plainly safe needs them.

private

: column ( opcode -- n )  15 and ;
: odd-row? ( opcode -- flag )  16 and 0= 0= ;
: among? ( n bits -- flag )  swap rshift 1 and ;

\ Of an instruction that `transfers?` does not object to.
: code-length ( opcode -- u )
  dup $20 =  over $1F and $19 = or  over column 11 > or if drop 3 exit then
  column %0000110100001000 among? if 1 else 2 then ;

: relative? ( opcode -- flag )  dup $1F and $10 =  swap $80 = or ;

\ Whether it calls, jumps, or pushes what may become a return address. A depth check's call
\ never comes back.
: transfers? ( addr -- flag )
  dup c@ $20 = if  1+ @  dup ['] underflow <>  swap ['] overflow <> and exit  then
  c@  dup $BF and 0=  over $DF and $4C = or  over $7C = or  over column 15 = or
  over $48 = or  swap $7F and $5A = or ;

\ The data stack is the only thing that X indexes in zero page.
: stack-relative? ( opcode -- flag )
  dup $14 = over $DF and $96 = or if drop 0 exit then
  dup column 1 = if odd-row? 0= else  dup odd-row? swap column %01110000 among? and  then ;

: names-scratch? ( addr -- flag )
  dup c@ code-length 3 = if  1+ @ stack-floor u< exit  then
  dup c@ dup stack-relative? 0=  over column %11110110 among? and  swap $A2 <> and
  swap 1+ c@ stack-floor u< and ;

: branch-target ( addr -- addr' )  dup 1+ c@ dup $80 and dup + - + 2 + ;

\ Follows the code to an `rts` that no branch goes past.
: needs-scratch? ( xt | 0 -- flag )
  dup 0= if exit then
  dup >r dup  begin  2dup u> over c@ $60 <> or while                 \ furthest target, address
    dup transfers? over names-scratch? or if  r> drop 2drop -1 exit  then
    dup c@ relative? if
      dup branch-target  dup r@ u< if  r> 2drop 2drop -1 exit  then
      rot 2dup u< if nip else drop then swap
    then
    dup c@ $60 = if 1+ else dup c@ code-length + then
  repeat  r> drop 2drop 0 ;
