\ Counted loops. The index lies on the return stack above the limit, so `i` is an operand and costs
\ nothing. `this-loop` counts the loops that are open.

require throw-codes.fs

private

\ Places on the return stack.
1 constant index-place
3 constant limit-place
5 constant outer-index-place

\ A loop's record has no picture. There it keeps the limit, and whether that is a known number.
: >limit ( record -- addr )  picture-field + ;
: >has-limit ( record -- addr )  [ picture-field cell+ ] literal + ;

\ Lay down an instruction on the index, or on the limit.
: index, ( opcode -- )  index-place on-return swap op, ;
: limit, ( record opcode -- )
  over >has-limit @ if  swap >limit @ swap immediate,
  else  nip limit-place on-return swap op,  then ;

: note-limit ( record -- )  items @ dup immediate-operand? swap number-of rot >limit 2! ;

: generate-do ( record -- )  generate-swap note-limit  generate->r generate->r tidy  1 this-loop +! ;

: generate-?do ( record -- )
  lda-op index,  limit-place on-return cmp-op op,  0 a-copy !  beq-op branch-ahead, ;

: index-next? ( -- flag )
  next-token i-token =  next-token literal-token = later-token i-token = and or ;

\ `loop` comes back with the index in A. A body that starts with it gets it there the first time too.
: generate-begin ( record -- )
  settle  dup >facts @ counts-up and index-next? and  dup if lda-op index, then
  dp @ rot >address !  0 nesting-checked ! assume-nothing  if index-place on-return a-copy ! then ;

: load-index, ( -- )  settle lda-op index,  0 a-copy ! ;

: generate-loop ( record -- )
  load-index, inc-op byte, sta-op index,  dup cmp-op limit,  bne-op branch-back, ;

\ Add n to the caller's index, and set V if that crosses the limit. Changes A and `tmp`.
asm step-index ( n -- )
    sty tmp
    lda 3,s             ; the index and the limit lie under the return address
    tay
    clc
    adc tmp
    sta 3,s
    tya
    sec
    sbc 5,s
    eor #$8000          ; so that the limit lies between $7FFF and $8000
    clc
    adc tmp
    jmp drop
end-asm

\ The index has crossed if it now lies within one step of the limit, on the far side.
: step-by-number, ( record n -- record condition )
  load-index, clc-op byte,  dup adc-op immediate,  sta-op index,
  sec-op byte, over sbc-op limit,  dup cmp-op immediate,  0< opposite and bcs-op xor ;
: step-by-item, ( -- condition )  ['] step-index 0 2 call-routine bvc-op ;

: generate-+loop ( record -- )  pop-number if step-by-number, else step-by-item, then  branch-back, ;

\ For `kernel/open-loops.fs`.
override : watch-return-stack ( token -- )
  in-loop? if  dup r>-token =  over >r-token = -  count-cells  then  watch-return-stack ;
override : tainted-call ( xt -- )
  in-loop? if  dup c@ pla-op =  over first-called ['] r> = or  count-cells  then  tainted-call ;
override : token, ( token -- )  dup unloop-token = if whole-loop negate count-cells then  token, ;

: need-loops ( n -- )  this-loop @ > if missing-loop-error throw then ;
: generate-i ( -- )  1 need-loops  index-place on-return push-item ;
: generate-j ( -- )  2 need-loops  outer-index-place on-return push-item ;
: generate-unloop ( -- )  1 need-loops  tidy  2 pla-op times,  0 a-copy ! ;
: generate-end-loop ( record -- )  drop generate-unloop  -1 this-loop +! ;
