\ The CPU's instructions, for the disassembler and the assembler. The tables come from `src/isa`.

private

\ Three letters each. Only the first is a capital, so a search for it finds the starts.
create mnemonics  here mnemonics, here swap -  read-only
constant /mnemonics

\ A form is a byte of the bits below, with the operand's size in the lowest two, and a counted suffix.
create forms  forms, read-only
$04 constant relative
$08 constant two-operands
\ The operand grows with the registers that these bits of the 65816's status stand for.
$30 constant width-bits
$40 constant names-a-bit

\ For each opcode the number of its mnemonic, 0 if it has none; then the offset of each one's form.
create opcodes  opcodes, read-only

: form ( opcode -- addr )  opcodes + 256 + c@ forms + ;
: form? ( opcode mask -- x )  swap form c@ and ;

[cpu] 65816 [if]

\ The `width-bits` of the registers that have 16 bits.
variable wide  width-bits wide !

: usual-widths ( -- )  width-bits wide ! ;
: operand-size ( opcode -- u )  dup 3 form? swap wide @ form? if 1+ then ;
\ Follow the instruction at addr if it is `rep` or `sep`.
: follow-widths ( addr -- )
  count dup $DF and $C2 <> if 2drop exit then
  swap c@ width-bits and  wide @ over or  swap rot $E2 = and xor  wide ! ;

[else]

: usual-widths ( -- )  ;
: operand-size ( opcode -- u )  3 form? ;
: follow-widths ( addr -- )  drop ;

[then]

\ Give the address after the instruction at addr1.
: past ( addr1 -- addr2 )  count operand-size + ;
: long-branch? ( opcode -- flag )  15 form? relative 2 + = ;

\ Give where the branch at addr1 goes.
: destination ( addr1 -- addr2 )
  [ [cpu] 65816 ] [if]  dup c@ long-branch? if  dup 1+ @ + 3 + exit  then  [then]
  past dup 1- c@  dup 127 > -256 and or + ;

create instruction-name  8 allot

: name+ ( u1 addr u2 -- u3 )  >r over instruction-name + r@ move r> + ;

\ Give the name of an instruction, such as `lda.zx`.
: opcode>name ( opcode -- addr u )
  >r instruction-name  0 r@ opcodes + c@ 3 * mnemonics + 3 name+
  over c@ bl or instruction-name c!
  r@ names-a-bit form? if  2dup + r@ 4 rshift 7 and >digit swap c! 1+  then
  r> form 1+ count name+ ;
