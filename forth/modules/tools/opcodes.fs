\ The CPU's instructions, for the disassembler and the assembler. The tables come from `src/isa`.

private

\ Three letters each. Only the first is a capital, so a search for it finds the starts.
create mnemonics  here mnemonics, here swap -  read-only
constant /mnemonics
3 constant /mnemonic

\ A form is what the instructions of one addressing mode share:
\
\   | a byte of the bits below | counted suffix, such as `.zx` |
create forms  forms, read-only
$03 constant operand-size-bits
$04 constant relative
$08 constant two-operands
\ The operand grows with the registers that these bits of the 65816's status stand for.
$30 constant width-bits
\ Such as `rmb3`, which has its digit in bits 4 to 6 of the opcode.
$40 constant names-a-bit

\ For each opcode the number of its mnemonic, 0 if it has none; then the offset of each one's form.
256 constant #opcodes
create opcodes  opcodes, read-only

: form ( opcode -- addr )  opcodes + #opcodes + c@ forms + ;
: form? ( opcode mask -- x )  swap form c@ and ;

[cpu] 65816 [if]

\ The `width-bits` of the registers that have 16 bits.
variable wide  width-bits wide !

$C2 constant widening-opcode  \ rep
$E2 constant narrowing-opcode  \ sep
widening-opcode narrowing-opcode xor invert $FF and constant rep-or-sep-mask

: usual-widths ( -- )  width-bits wide ! ;
: operand-size ( opcode -- u )  dup operand-size-bits form? swap wide @ form? if 1+ then ;
\ Follow the instruction at addr if it is `rep` or `sep`.
: follow-widths ( addr -- )
  count dup rep-or-sep-mask and widening-opcode <> if 2drop exit then
  swap c@ width-bits and  wide @ over or       \ opcode bits widths, with those bits set
  swap rot narrowing-opcode = and xor  wide ! ;  \ `sep` clears them again.

[else]

: usual-widths ( -- )  ;
: operand-size ( opcode -- u )  operand-size-bits form? ;
: follow-widths ( addr -- )  drop ;

[then]

\ Give the address after the instruction at addr1.
: past ( addr1 -- addr2 )  count operand-size + ;
: long-branch? ( opcode -- flag )
  [ operand-size-bits relative or two-operands or ] literal form?  relative 2 + = ;

\ Give where the branch at addr1 goes.
: destination ( addr1 -- addr2 )
  [ [cpu] 65816 ] [if]  dup c@ long-branch? if  dup 1+ @ + 3 + exit  then  [then]
  past dup 1- c@  dup 127 > -256 and or + ;  \ The last byte is an offset with a sign.

8 constant /instruction-name
create instruction-name  /instruction-name allot

\ Add a string to the u1 characters in `instruction-name`.
: name+ ( u1 addr u2 -- u3 )  >r over instruction-name + r@ move r> + ;

: opcode>mnemonic ( opcode -- addr u )  opcodes + c@ /mnemonic * mnemonics + /mnemonic ;
: opcode>digit ( opcode -- char )  4 rshift 7 and >digit ;
: opcode>suffix ( opcode -- addr u )  form 1+ count ;

\ Give the name of an instruction, such as `lda.zx`.
: opcode>name ( opcode -- addr u )
  >r instruction-name  0 r@ opcode>mnemonic name+
  over c@ bl or instruction-name c!  \ Make the capital a small letter.
  r@ names-a-bit form? if  2dup + r@ opcode>digit swap c! 1+  then
  r> opcode>suffix name+ ;
