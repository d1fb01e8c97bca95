\ Counted loops. The index lies on the return stack above the limit, so `i` is an operand and costs
\ nothing. `this-loop` counts the loops that are open.

private

\ A loop's limit, if it is a number.
: >limit ( record -- addr )  8 + ;
: >has-limit ( record -- addr )  10 + ;

: index, ( opcode -- )  1 on-return swap op, ;
: limit, ( record opcode -- )
  over >has-limit @ if  swap >limit @ swap immediate,  else  nip 3 on-return swap op,  then ;

: generate-do ( record -- )
  generate-swap  items @ dup immediate-operand? swap number-of rot >limit 2!
  generate->r generate->r tidy  1 this-loop +! ;

: generate-?do ( record -- )
  lda-op index,  3 on-return cmp-op op,  0 a-copy !  beq-op branch-ahead, ;

\ `loop` comes back with the index in A. A body that starts with it gets it there the first time too.
: generate-begin ( record -- )
  settle  dup >facts @ counts-up and
  next-token i-token =  next-token literal-token = later-token i-token = and or and
  dup if lda-op index, then
  dp @ rot >address !  0 nesting-checked ! assume-nothing  if 1 on-return a-copy ! then ;

: load-index, ( -- )  settle lda-op index,  0 a-copy ! ;

: generate-loop ( record -- )
  load-index, inc-op byte, sta-op index,  dup cmp-op limit,  bne-op branch-back, ;

\ Add n to the caller's index, and set V if that crosses the limit.
asm step-index ( n -- )
    sty tmp
    lda 3,s
    tay
    clc
    adc tmp
    sta 3,s
    tya
    sec
    sbc 5,s
    eor #$8000
    clc
    adc tmp
    jmp drop
end-asm

\ The index has crossed if it now lies within one step of the limit, on the far side.
: generate-+loop ( record -- )
  pop-number if
    load-index, clc-op byte,  dup adc-op immediate,  sta-op index,
    sec-op byte, over sbc-op limit,  dup cmp-op immediate,  0< opposite and bcs-op xor
  else  ['] step-index 0 2 call-routine bvc-op  then branch-back, ;

: need-loops ( n -- )  this-loop @ > if -26 throw then ;
: generate-i ( -- )  1 need-loops  1 on-return push-item ;
: generate-j ( -- )  2 need-loops  5 on-return push-item ;
: generate-unloop ( -- )  1 need-loops  tidy  2 pla-op times,  0 a-copy ! ;
: generate-end-loop ( record -- )  drop generate-unloop  -1 this-loop +! ;
