\ The disassembler, which writes the assembler's notation.

require modules/tools/opcodes.fs

private

\ Print the operands of the instruction at addr, at the right of a field.
: .operands ( addr -- )
  count dup two-operands form? if
    drop 2 spaces  count swap c@ [ [cpu] 65c02 ] [if] swap [then] .byte .byte exit
  then
  operand-size  7 over 2* - spaces
  begin dup while  1- 2dup + c@ 2 .digits  repeat 2drop space ;

\ Print text that lies within code, and give the address after it.
: .text ( addr1 u -- addr2 )  ."  text: "  2dup bounds ?do  i c@ printable emit  loop + ;

\ Print what an absolute operand stands for. Give where the listing goes on, or -1 to end it.
: .meaning ( addr1 -- addr2 )
  dup past swap  dup 1+ @ dup .place  swap c@ jsr-op = and
  dup starts-bytecode? if  2drop -1 exit  then
  ['] (string) = if  dup cell+ swap @ .text  then ;

: .instruction ( addr1 -- addr2 )
  dup .address  dup .operands  dup c@ opcode>name tuck type
  over c@ relative form? if  9 swap - spaces  dup destination .address past exit  then
  over c@ 3 form? 2 = 2 pick c@ two-operands form? 0= and if  9 swap - spaces .meaning exit  then
  drop dup past swap follow-widths ;

: .flag ( nt mask addr u -- nt )  space type space  over swap flag? if 1 else 0 then 1 .digits ;

: .code ( nt -- )  dup name>int swap wordsize  2dup + c@ rts-op <> -  2dup dump disasm ;

public

\ List u bytes of machine code, with the names of the words and variables that it uses.
: disasm ( addr u -- )
  usual-widths  over begin  dup 3 pick - 2 pick u<  over 1+ and while  cr .instruction  repeat
  drop 2drop cr usual-widths ;

\ Show the header of the next name, and its code as bytes and as instructions.
: see ( "name" -- )
  parse-nt  cr ." nt: " dup .address ."  xt: " dup name>int .address
  cr ." flags:"  never-native-flag s" NN" .flag  always-native-flag s" AN" .flag
  immediate-flag s" IM" .flag  compile-only-flag s" CO" .flag
  cr ." size (decimal): " dup wordsize .decimal  .code ;
