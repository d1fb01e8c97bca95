\ Reads a handler's machine code to see whether it can do without the scratch cells, which take
\ longer to save than a small handler takes to run. Whatever is not plainly safe needs them.
\
\ In the CPU's table of opcodes, the high digit is the row and the low digit the column. The column,
\ and whether the row is odd, nearly always tell the addressing mode.

private

: column ( opcode -- n )  15 and ;
: odd-row? ( opcode -- flag )  16 and 0= 0= ;
\ Whether bit n is set.
: among? ( n bits -- flag )  swap rshift 1 and ;

\ Sets of columns, with a bit for each.
%0000110100001000 constant one-byte-columns     \ 3, 8, A and B
%0000000011110110 constant zero-page-columns    \ 1, 2 and 4 to 7
%0000000001110000 constant indexed-columns      \ 4 to 6, where the odd rows have `zp,x`

\ The exceptions to those.
$A2 constant ldx-immediate-op
$14 constant trb-zero-page-op
: zero-page-y? ( opcode -- flag )  $DF and $96 = ;      \ `stx zp,y` and `ldx zp,y`

: absolute-y? ( opcode -- flag )  $1F and $19 = ;
: absolute-column? ( opcode -- flag )  column 11 > ;
: conditional? ( opcode -- flag )  $1F and $10 = ;
: always-branch? ( opcode -- flag )  $80 = ;
: bit-branch? ( opcode -- flag )  column 15 = ;         \ `bbr` and `bbs`
: brk-or-rti? ( opcode -- flag )  $BF and 0= ;
: plain-jump? ( opcode -- flag )  $DF and jmp-op = ;    \ `jmp abs` and `jmp (abs)`
: indexed-jump? ( opcode -- flag )  $7C = ;
: pha? ( opcode -- flag )  $48 = ;
: phx-or-phy? ( opcode -- flag )  $7F and $5A = ;

\ Of an instruction that `transfers?` does not object to, other than `rts`.
: code-length ( opcode -- u )
  dup jsr-op =  over absolute-y? or  over absolute-column? or if drop 3 exit then
  column one-byte-columns among? if 1 else 2 then ;

: next-instruction ( addr1 -- addr2 )  dup c@ rts-op = if 1+ else dup c@ code-length + then ;

: relative? ( opcode -- flag )  dup conditional?  swap always-branch? or ;

\ Whether a call may come back, as that of a failed depth check does not.
: comes-back? ( xt -- flag )  dup ['] underflow <>  swap ['] overflow <> and ;

\ Whether it calls, jumps, or pushes what may become a return address.
: transfers? ( addr -- flag )
  dup c@ jsr-op = if  1+ @ comes-back? exit  then
  c@  dup brk-or-rti?  over plain-jump? or  over indexed-jump? or  over bit-branch? or
  over pha? or  swap phx-or-phy? or ;

\ Whether its mode is `zp,x` or `(zp,x)`. The data stack is all that X indexes in zero page.
: stack-relative? ( opcode -- flag )
  dup trb-zero-page-op = over zero-page-y? or if drop 0 exit then
  dup column 1 = if odd-row? 0= else  dup odd-row? swap column indexed-columns among? and  then ;

\ Whether its operand is a fixed address in zero page.
: names-zero-page? ( opcode -- flag )
  dup stack-relative? 0=  over column zero-page-columns among? and  swap ldx-immediate-op <> and ;

: names-scratch? ( addr -- flag )
  dup c@ code-length 3 = if  1+ @ stack-floor u< exit  then
  dup c@ names-zero-page?  swap 1+ c@ stack-floor u< and ;

: signed-byte ( char -- n )  dup $80 and dup + - ;
: branch-target ( addr1 -- addr2 )  dup 1+ c@ signed-byte + 2 + ;
: further ( addr1 addr2 -- addr3 )  2dup u< if nip else drop then ;

\ The code ends at an `rts` that no branch goes past.
: goes-on? ( furthest addr -- furthest addr flag )  2dup u> over c@ rts-op <> or ;

\ Follows the code to its end, and keeps the furthest target of a branch so far. A branch to before
\ xt, which waits on the return stack, leaves the code that is read.
: needs-scratch? ( xt | 0 -- flag )
  dup 0= if exit then
  dup >r dup  begin goes-on? while                                   \ furthest addr
    dup transfers? over names-scratch? or if  r> drop 2drop true exit  then
    dup c@ relative? if
      dup branch-target  dup r@ u< if  r> 2drop 2drop true exit  then
      rot further swap
    then
    next-instruction
  repeat  r> drop 2drop false ;
