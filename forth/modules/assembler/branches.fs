\ Targets for branches and jumps. This also runs at build time.
\
\ An instruction whose target lies ahead is first aimed at itself, and moved on when that is known.

private

\ Move the target of the offset at addr on by n bytes.
: stretch-branch ( n addr -- )  dup >r c@ dup 127 > -256 and or + ?reach r> c! ;

\ Aim the instruction at addr at `here`. Its target is a cell, or else an offset in its last byte.
: retarget ( addr -- )
  here over - swap  count dup operand-size 1 = swap two-operands form? 2dup or if
    nip if 1+ then  stretch-branch
  else 2drop +! then ;

\ A mark is two cells, in no order among the others:
\
\   a placed label:   | n        | its address |
\   a wanted label:   | n invert | the instruction that wants it |
48 constant mark-limit
mark-limit 4 * reserve marks
variable #marks

: bad-label ( -- )  assembler-label-error throw ;
: nth-mark ( u -- addr )  2* 2* marks + ;
: add-mark ( n -- )
  #marks @ dup mark-limit = if bad-label then  >r here swap r> nth-mark 2!  1 #marks +! ;
: find-mark ( n -- addr | 0 )
  #marks @ 0 ?do  dup i nth-mark @ = if  drop i nth-mark unloop exit  then  loop drop 0 ;
: remove-mark ( addr -- )  -1 #marks +!  #marks @ nth-mark 2@ rot 2! ;
: ?label ( n -- n )  dup 0< if out-of-range then ;

\ Forget the labels, all of which must have been placed.
: close-labels ( -- )
  #marks @ 0 #marks !  0 ?do  i nth-mark @ 0< if bad-label then  loop ;

\ Tags as in `kernel/control.fs`.
[defined] untagged-structures [if]
: ahead-tag ( -- )  ;
: back-tag ( -- )  ;
[else]
$C980 constant ahead-tag
$CA80 constant back-tag
[then]

\ The eight conditional branches differ only in the top three bits of their opcodes.
$FF1F constant condition-mask
$10 constant condition-pattern
\ A 6502 has no `bra`, and takes a `jmp`.
[cpu] 6502 [if] $4C [else] $80 [then] constant always-opcode

: ?condition ( x -- opcode )  dup condition-mask and condition-pattern <> if mismatch then ;
: branch-to, ( addr opcode -- )  c, here 1+ - ?reach c, ;
: always, ( addr -- )  always-opcode [ [cpu] 6502 ] [if] c, , [else] branch-to, [then] ;

\ The instructions of `push-a`, as cells where two bytes go together.
$CACA constant dex-dex-bytes
$0095 constant sta-0,x-bytes
$0094 constant sty-0,x-bytes
$0174 constant stz-1,x-bytes
$00A9 constant lda-#0-bytes
$9DCA constant dex-sta.x-bytes
$9D constant sta.x-byte
$A8 constant tay-byte

\ `assembler-wordlist`, which a build without the module `search` lacks.
2 constant instruction-wordlist

public
instruction-wordlist in-wordlist

\ Mark the target of a later branch or jump.
: mark-back ( -- addr )  here ; immediate  named -->
\ Leave a target as it is, for `jmp`.
: jump-back ( addr -- addr )  ; immediate  named <j
\ Turn a target into the offset for a branch that comes next.
: branch-back ( addr -- n )  here 2 + - ?reach ; immediate  named <b

\ Place label n. The labels last until the end of the definition.
: place-label ( n -- )
  ?label dup find-mark if bad-label then
  begin  dup invert find-mark ?dup while  dup cell+ @ retarget remove-mark  repeat add-mark ;
  immediate  named label:
\ Give label n as the target of the instruction that comes next. It may be placed later.
: use-label ( n -- addr )
  ?label dup find-mark ?dup if  nip cell+ @  else  invert add-mark here  then ;
  immediate  named label

\ The condition that Z is set. A condition is the opcode of the branch that is taken if it fails.
$D0 constant eq-condition ( -- cond )  named eq?
\ The condition that Z is clear.
$F0 constant ne-condition ( -- cond )  named ne?
\ The condition that N is set.
$10 constant mi-condition ( -- cond )  named mi?
\ The condition that N is clear.
$30 constant pl-condition ( -- cond )  named pl?
\ The condition that C is set.
$90 constant cs-condition ( -- cond )  named cs?
\ The condition that C is clear.
$B0 constant cc-condition ( -- cond )  named cc?
\ The condition that V is set.
$50 constant vs-condition ( -- cond )  named vs?
\ The condition that V is clear.
$70 constant vc-condition ( -- cond )  named vc?

\ Assemble a branch to the matching `else,` or `then,`, taken unless the condition holds.
: assemble-if ( cond -- orig )
  ?condition here tuck swap branch-to, ahead-tag opened ; immediate  named if,
\ End an `if,`.
: assemble-then ( orig -- )  ahead-tag closed retarget ; immediate  named then,
\ Start what an `if,` does when its condition fails.
: assemble-else ( orig1 -- orig2 )
  ahead-tag closed  here dup always,  swap retarget  ahead-tag opened ; immediate  named else,
\ Start a loop that `until,`, `again,` or `repeat,` ends.
: assemble-begin ( -- dest )  here back-tag opened ; immediate  named begin,
\ Assemble a branch back to `begin,`, taken unless the condition holds.
: assemble-until ( dest cond -- )  ?condition >r back-tag closed r> branch-to, ; immediate  named until,
\ Assemble a branch back to `begin,`.
: assemble-again ( dest -- )  back-tag closed always, ; immediate  named again,
\ Assemble a branch out of a `begin,` loop, taken unless the condition holds.
: assemble-while ( dest cond -- orig dest )
  postpone assemble-if  [defined] untagged-structures [if] swap [else] 2swap [then] ;
  immediate  named while,
\ End a loop of `begin,` and `while,`.
: assemble-repeat ( orig dest -- )
  postpone assemble-again postpone assemble-then ; immediate  named repeat,

\ Assemble code that pushes A as a cell.
: assemble-push ( -- )
  [ [cpu] 65c02 ] [if]  dex-dex-bytes ,  sta-0,x-bytes ,  stz-1,x-bytes ,  [then]
  [ [cpu] 65816 ] [if]  dex-dex-bytes ,  sty-0,x-bytes ,  tay-byte c,  [then]
  [ [cpu] 6502 ] [if]  dex-sta.x-bytes , lows ,  lda-#0-bytes ,  sta.x-byte c, highs ,  [then] ;
  immediate  named push-a
