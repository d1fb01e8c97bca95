\ From the name of an instruction to its bytes. This also runs at build time.

require modules/tools/opcodes.fs

private

\ Give the number of the mnemonic that the three letters at addr spell, or 0.
: mnemonic-number ( addr -- u )
  >r mnemonics /mnemonics begin  r@ c@ upper scan dup while
    over 3 r@ 3 same-name? 0= while  1 /string
  repeat  drop mnemonics - 3 /  else nip then  r> drop ;

: find-opcode ( addr u -- opcode | -1 )
  dup 3 9 within if over mnemonic-number else 0 then  ?dup 0= if  2drop -1 exit  then
  >r opcodes 256 begin  r@ scan dup while
    2over 3 pick opcodes - opcode>name same-name? 0= while  1 /string
  repeat  drop opcodes -  else 2drop -1 then  nip nip r> drop ;

: out-of-range ( -- )  -11 throw ;
: ?operands ( u -- )  depth 1- > if -4 throw then ;
: operand-byte, ( x -- )  dup -128 256 within 0= if out-of-range then  c, ;
: ?reach ( n -- n )  dup -128 128 within 0= if out-of-range then ;

\ A branch takes an offset, but one of three bytes takes an address.
: operands, ( i*x opcode -- )
  dup two-operands form? if
    drop 2 ?operands
    [ [cpu] 65816 ] [if] operand-byte, operand-byte, [else]  swap operand-byte, here 1+ - ?reach c,  [then] exit
  then
  [ [cpu] 65816 ] [if]
    dup long-branch? if  drop 1 ?operands here 2 + - , exit  then
    dup operand-size 3 = if  drop 2 ?operands swap , operand-byte, exit  then
  [then]
  operand-size ?dup if  >r 1 ?operands r> 1 = if operand-byte, else , then  then ;

: instruction, ( i*x opcode -- )  here >r  dup c, operands,  r> follow-widths ;
instruction-words
