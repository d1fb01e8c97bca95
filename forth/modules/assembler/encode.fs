\ From the name of an instruction to its bytes. This also runs at build time.

require modules/tools/opcodes.fs

private

\ Give the number of the mnemonic that the three letters at addr spell, or 0.
: mnemonic-number ( addr -- u )
  >r mnemonics /mnemonics begin  r@ c@ upper scan dup while
    over /mnemonic r@ /mnemonic same-name? 0= while  1 /string
  repeat  drop mnemonics - /mnemonic /  else nip then  r> drop ;

\ Give the number of the mnemonic that a name starts with, or 0.
: name>mnemonic ( addr u1 -- addr u1 u2 )
  dup /mnemonic [ /instruction-name 1+ ] literal within if over mnemonic-number else 0 then ;

\ Only the opcodes that have the right mnemonic are spelt out and compared.
: find-opcode ( addr u -- opcode | -1 )
  name>mnemonic ?dup 0= if  2drop -1 exit  then
  >r opcodes #opcodes begin  r@ scan dup while
    2over 3 pick opcodes - opcode>name same-name? 0= while  1 /string
  repeat  drop opcodes -  else 2drop -1 then  nip nip r> drop ;

: out-of-range ( -- )  result-range-error throw ;
\ Check that the stack has u cells.
: ?operands ( u -- )  depth 1- > if stack-underflow-error throw then ;
: operand-byte, ( x -- )  dup -128 256 within 0= if out-of-range then  c, ;
\ Check a branch's offset.
: ?reach ( n -- n )  dup -128 128 within 0= if out-of-range then ;

\ The two banks of a block move; or the byte that `bbr` and `bbs` test, and their target.
: two-operands, ( x1 x2 -- )
  [ [cpu] 65816 ] [if]  operand-byte, operand-byte,
  [else]  swap operand-byte,  here 1+ - ?reach c,  [then] ;

\ A branch takes an offset, but one of three bytes takes an address. A long address is a double.
: operands, ( i*x opcode -- )
  dup two-operands form? if  drop 2 ?operands two-operands, exit  then
  [ [cpu] 65816 ] [if]
    dup long-branch? if  drop 1 ?operands here 2 + - , exit  then
    dup operand-size 3 = if  drop 2 ?operands swap , operand-byte, exit  then
  [then]
  operand-size ?dup if  >r 1 ?operands r> 1 = if operand-byte, else , then  then ;

: instruction, ( i*x opcode -- )  here >r  dup c, operands,  r> follow-widths ;
instruction-words
