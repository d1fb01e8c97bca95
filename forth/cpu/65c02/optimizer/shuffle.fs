\ Settling the picture: moving every item to its home, and X to the top of the stack.

private

\ Put the operand of entry X in `ptr2`. Changes A.
asm fetch-entry
    lda `entry-values`,x
    sta ptr2
    lda `entry-kinds`,x
    sta ptr2+1
    rts
end-asm

\ The stack byte in `tmp` is about to be written. If the left or right item needs it, copy it to
\ the generated code's own `tmp`, which has a byte for each of their four operands. Keeps X and
\ `tmp`; changes A, Y, `ptr` and `ptr2`.
asm rescue-operands
    phx
    ldx #6                  ; from `right-high` down to `left-low`
@operand:
    lda `left-low`,x
    cmp tmp
    bne @next
    sta ptr2
    ldy `left-low`+1,x
    cpy #>`on-stack`
    bne @next
    sty ptr2+1
    jsr `lay-load`
    txa
    lsr
    adc #tmp                ; X is even, so C is clear
    sta ptr2
    sta `left-low`,x
    inc ptr2+1              ; from `on-stack` to `in-zero-page`
    inc `left-low`+1,x
    jsr `lay-store`
@next:
    dex
    dex
    bpl @operand
    plx
    rts
end-asm

\ Lay down the moves. The left and right items stay valid, as seen from where X has to go.
\
\ A byte moves once nothing needs what is at its home. When none can, the rest form rings, and Y
\ takes one byte to open one. For the two low bytes of a `swap`:
\
\   ldy 2,x      lda 0,x  sta 2,x      sty 0,x
asm place-items ( -- )
    phx
    ldx #middle
@return:
    ; First the return stack's items are pushed, the deepest first.
    cpx `low-entry`
    beq @returned
    dex
    jsr `fetch-entry`
    jsr `lay-load`
    lda #`pha-op`
    jsr lay
    bra @return
@returned:
    lda #middle
    sta `low-entry`
@pass:
    ; Whether a byte moved in this pass, and the last one that could not.
    stz tmp+2
    stz tmp+3
    ldx `high-entry`
@entry:
    cpx #middle
    beq @passed
    dex
    txa
    eor #$FF                ; the entry's home is `home` + `high-entry` - 1 - X
    clc
    adc `high-entry`
    clc
    adc home
    sta tmp
    ldy #>`on-stack`
    sty tmp+1
    cmp `entry-values`,x
    bne @away
    tya
    cmp `entry-kinds`,x
    beq @entry              ; it is at home
@away:
    jsr `find-use`
    bcs @move
    stx tmp+3               ; never 0, as entries start at `middle`
    bra @entry
@move:
    jsr `rescue-operands`
    jsr `fetch-entry`
    jsr `lay-move`
    lda tmp
    sta `entry-values`,x
    lda #>`on-stack`
    sta `entry-kinds`,x
    sta tmp+2               ; any value but 0
    bra @entry
@passed:
    ldx tmp+3
    beq @placed             ; none was stuck
    lda tmp+2
    bne @pass               ; some moved, which may have freed others
    jsr `fetch-entry`       ; a ring
    lda #`ldy-op`
    jsr `lay-op`
    lda #<`in-y`
    sta `entry-values`,x
    lda #>`in-y`
    sta `entry-kinds`,x
    bra @pass
@placed:
    ; X is going to move by `home`, so take that from the left and right operands on the stack.
    ldx #6
@rebase:
    ldy `left-low`+1,x
    dey
    bne @based
    sec
    lda `left-low`,x
    sbc home
    sta `left-low`,x
@based:
    dex
    dex
    bpl @rebase
    plx
    lda #middle
    sta `high-entry`
    stz lazy
    stz `in-pointer`+1
    rts
end-asm

\ Make the left and right items numbers, so that no place is kept for them.
asm forget-operands ( -- )
    stz `left-low`+1
    stz `left-high`+1
    stz `right-low`+1
    stz `right-high`+1
    rts
end-asm

\ Copy the left item to the result's place. Y helps if one's low byte is the other's high.
: copy-left ( -- )
  left-high @ result-low @ = if  left-high @ ldy-op op,  in-y left-high !  then
  left-low @ result-low @ move,  left-high @ result-high @ move, ;

: generate-dup ( -- )  0 pin pop-left push-left push-left ;
: generate-swap ( -- )  pop-two push-right push-left ;
: generate-over ( -- )  0 pin pop-two push-left push-right push-left ;
: generate-rot ( -- )  pop-two pop-result push-left push-right push-result ;

\ Bring the items down to depth u into the picture, and make that one the result. Those above it
\ wait on the return stack.
: reach ( u -- )
  pop-left left-low 2@ >r >r
  ?dup if 1- recurse else left-low 2@ result-low 2! then
  r> r> left-low 2! push-left ;

\ `pick` is a call unless it has a number below this.
4 constant pick-reach

: generate-pick ( -- )
  0 pin pop-left exchange right-number if
    dup pick-reach u< if  reach push-result exit  then drop
  then  push-right ['] pick 0 call-primitive ;

: pull, ( operand -- )  pla-op byte, sta, ;

\ The top of the return stack becomes the result: from the real stack, or from the picture.
: pull-result, ( -- )  spare @ result!  result-low @ pull, result-high @ pull, ;
: take-return-item ( index -- )
  dup entry@ result-low !  dup 1+ entry@ result-high !  2 + low-entry c! ;

: generate-r> ( -- )
  low-entry c@ dup middle = if  drop pull-result,  else take-return-item then  push-result ;

: generate-r@ ( -- )  generate-r> generate-dup generate->r ;
