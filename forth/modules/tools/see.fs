\ The disassembler, which writes the assembler's notation.

require modules/tools/opcodes.fs

private

\ The columns of a listing: address, operands, instruction, and what the operand stands for.
7 constant operands-width
9 constant instruction-width

\ Print the operands of the instruction at addr, at the right of a field.
: .operands ( addr -- )
  count dup two-operands form? if
    drop 2 spaces  count swap c@ [ [cpu] 65c02 ] [if] swap [then] .byte .byte exit
  then
  operand-size  operands-width over 2* - spaces
  begin dup while  1- 2dup + c@ 2 .digits  repeat 2drop space ;

\ Print text that lies within code, and give the address after it.
: .text ( addr1 u -- addr2 )  ."  text: "  2dup bounds ?do  i c@ printable emit  loop + ;

\ Print what an absolute operand stands for. Give where the listing goes on, or -1 to end it.
: .meaning ( addr1 -- addr2 )
  dup past swap  dup 1+ @ dup .place  swap c@ jsr-op = and  \ addr2, and what is called or 0
  dup starts-bytecode? if  2drop -1 exit  then
  ['] (string) = if  dup cell+ swap @ .text  then ;

\ Whether the operand of the instruction at addr is a single cell. Leaves x as it is.
: cell-operand? ( addr x -- addr x flag )
  over c@ operand-size-bits form? 2 =  2 pick c@ two-operands form? 0= and ;

\ Print a line of the listing. Give where that goes on, or -1 to end it.
: .instruction ( addr1 -- addr2 )
  dup .address  dup .operands  dup c@ opcode>name tuck type
  over c@ relative form? if  instruction-width swap - spaces  dup destination .address past exit  then
  cell-operand? if  instruction-width swap - spaces .meaning exit  then
  drop dup past swap follow-widths ;

: .flag ( nt mask addr u -- nt )  space type space  over swap flag? if 1 else 0 then 1 .digits ;

\ Dump and list a word's code, with its last byte unless that is the usual `rts`.
: .code ( nt -- )  dup name>int swap wordsize  2dup + c@ rts-op <> -  2dup dump disasm ;

\ Whether addr2 is within u bytes from addr1, and is not the -1 that ends a listing.
: listing? ( addr1 u addr2 -- addr1 u addr2 flag )  dup 3 pick - 2 pick u<  over 1+ and ;

public

\ List u bytes of machine code, with the names of the words and variables that it uses.
: disasm ( addr u -- )
  usual-widths  over begin listing? while  cr .instruction  repeat  drop 2drop cr usual-widths ;

\ Show the header of the next name, and its code as bytes and as instructions.
: see ( "name" -- )
  parse-nt  cr ." nt: " dup .address ."  xt: " dup name>int .address
  cr ." flags:"  never-native-flag s" NN" .flag  always-native-flag s" AN" .flag
  immediate-flag s" IM" .flag  compile-only-flag s" CO" .flag
  cr ." size (decimal): " dup wordsize .decimal  .code ;
needs-interpreter see
