\ Laying down instructions. An operand is a cell:
\
\   | place | mode |     $1204 is the cell at $12 in the direct page
\
\ The modes are numbered as in the opcodes, so `lda-op` plus a mode is an opcode. A number's place
\ is where it lies in the queue.

require throw-codes.fs

private

$00 constant via-stack        \ (n,x)
$02 constant on-return-stack  \ n,s
$04 constant in-direct-page   \ n
$08 constant in-queue         \ #number
$0C constant at-number        \ number
$11 constant via-direct-page  \ (n)
$14 constant on-stack         \ n,x
$18 constant via-y            \ number,y
\ The registers are above all true modes. No instruction takes them.
$20 constant in-a
$21 constant in-y

\ The tokens never reach the queue's last cell, which holds 0.
254 constant zero-place

\ These take a mode.
$01 constant ora-op   $21 constant and-op   $41 constant eor-op   $61 constant adc-op
$80 constant sty-op   $81 constant sta-op   $A0 constant ldy-op   $A1 constant lda-op
$C1 constant cmp-op   $E1 constant sbc-op

\ Flipping `opposite` in a branch reverses its condition.
$30 constant bmi-op   $50 constant bvc-op   $80 constant bra-op   $90 constant bcc-op
$B0 constant bcs-op   $D0 constant bne-op   $F0 constant beq-op   $20 constant opposite

\ These are complete.
$0A constant asl-op   $18 constant clc-op   $1A constant inc-op   $38 constant sec-op
$3A constant dec-op   $3B constant tsc-op   $48 constant pha-op   $4A constant lsr-op
$5A constant phy-op   $68 constant pla-op   $6A constant ror-op   $88 constant dey-op
$98 constant tya-op   $A8 constant tay-op   $C0 constant cpy-op   $C2 constant rep-op
$C8 constant iny-op   $CA constant dex-op   $E0 constant cpx-op   $E2 constant sep-op
$E8 constant inx-op   $EB constant xba-op   $F4 constant pea-op

\ The sizes of instructions.
2 constant /branch
3 constant /immediate
3 constant /jsr
\ How far a branch can go forward.
127 constant branch-reach

\ What to add to a place on either stack, as X and S move while the picture is settled.
variable x-moved
variable s-moved

asm operand! ( place mode -- operand )
    lda 0,x
    xba
    and #$FF00
    inx
    inx
    jmp `add-a`
end-asm

\ `low-byte` ends a word by replacing the top cell with the low byte of A.
asm mode ( operand -- mode )
    tya
`low-byte`:
    and #$FF
    tay
    rts
end-asm

asm place-of ( operand -- place )
    tya
    xba
    jmp `low-byte`
end-asm

\ These append to the code as `c,` and `,` do, but never flush the queue.
asm byte, ( char -- )
    lda dp
    cmp `dictionary-end`
    bcs @full
    sta ptr
    inc dp
    tya
    sep #$20
    sta (ptr)
    rep #$20
    jmp drop
@full:
    lda #`dictionary-full-error`
    jmp `throw-a`
end-asm

\ Lay down an instruction of three bytes.
asm long, ( x opcode -- )
    jsr `byte,`
    jsr dup
    jsr `byte,`
    jsr `place-of`      ; the high byte
    jmp `byte,`
end-asm

: short, ( char opcode -- )  byte, byte, ;
: times, ( u opcode -- )  swap begin ?dup while  over byte, 1-  repeat drop ;
: immediate, ( x opcode -- )  in-queue + long, ;

: number-of ( operand -- x )  place-of queue + @ ;
: immediate-operand? ( operand -- flag )  mode in-queue = ;

\ `in-queue`, `at-number` and `via-y` share a bit.
: takes-number? ( mode -- flag )  in-queue and ;
: with-number, ( operand opcode -- )  swap number-of swap long, ;

: s-correction ( mode -- n )  on-return-stack = s-moved @ and ;
: x-correction ( mode -- n )  dup on-stack = swap via-stack = or  x-moved @ and ;
: place-byte, ( operand mode -- )  dup s-correction swap x-correction +  swap place-of + byte, ;

\ Lay down an instruction on any operand but a register.
: op, ( operand opcode -- )
  over mode tuck +  over takes-number? if  nip with-number,  else  byte, place-byte,  then ;

\ Lay down a forward branch, and give the address of its offset.
: skip, ( opcode -- addr )  byte, dp @ 0 byte, ;

: in-jump? ( addr -- flag )  1- c@ jmp-op = ;
: note-too-far ( offset -- offset )  dup branch-reach > if true too-far ! then ;

\ Make the branch or jump whose operand is at addr come here.
: land ( addr -- )
  dp @ over in-jump? if swap ! exit then  over - 1- note-too-far swap c! ;
