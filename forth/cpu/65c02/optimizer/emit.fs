\ Laying down instructions. An operand is a cell that says where one byte of a value is:
\
\   $00nn  the number nn        $02nn  at nn in zero page
\   $01nn  at nn,x              else   at that address
\
\ Most words here have a second entry for assembly, `lay-...`, which takes the operand in `ptr2` and
\ any opcode in A. Those entries keep X and `tmp`, and change A, Y and `ptr`.

require throw-codes.fs

private

$100 constant on-stack
$200 constant in-zero-page
\ The lowest operand that is an address as it stands.
$300 constant in-memory

\ Opcodes in their zero page form; `op,` adapts them to the operand.
$05 constant ora-op   $06 constant asl-op   $25 constant and-op
$45 constant eor-op   $46 constant lsr-op   $65 constant adc-op   $66 constant ror-op
$84 constant sty-op   $85 constant sta-op   $A4 constant ldy-op   $A5 constant lda-op
$C5 constant cmp-op   $C6 constant dec-op   $E5 constant sbc-op   $E6 constant inc-op
$E4 constant cpx-op   $64 constant stz-op

\ What to add to a zero page opcode for another addressing mode. With `lda` as the example:
$08 constant absolute-form      \ lda $1234
$10 constant indexed-form       \ lda $12,x
$14 constant absolute-y-form    \ lda $1234,y
$0D constant indirect-form      \ lda ($12)
$0C constant indirect-y-form    \ lda ($12),y
\ This one is subtracted.
$04 constant x-indirect-form    \ lda ($12,x)
\ What to add to a shift: for it to work on A, and for the rotation in the same direction.
$04 constant accumulator-form
$20 constant rotating-form

$69 constant adc-immediate-op   $E0 constant cpx-immediate-op   $9C constant stz-absolute-op

\ Flipping `opposite` in a branch reverses its condition.
$10 constant bpl-op   $30 constant bmi-op   $50 constant bvc-op   $80 constant bra-op
$90 constant bcc-op   $B0 constant bcs-op   $D0 constant bne-op   $F0 constant beq-op
$20 constant opposite

$18 constant clc-op   $38 constant sec-op   $48 constant pha-op   $68 constant pla-op
$5A constant phy-op   $7A constant ply-op   $8A constant txa-op   $AA constant tax-op
$BA constant tsx-op   $CA constant dex-op   $E8 constant inx-op

\ Unless `a-known` is 0, A and the flags N and Z match both of these operands.
create a-known  0 c,
variable a-source
variable a-copy

\ `lay` appends A to the code, and clears `a-known`. It keeps A, X and Y.
asm byte, ( char -- )
    lda 0,x
    inx
    inx
lay:
    pha
    lda dp
    sta ptr
    cmp `dictionary-end`
    lda dp+1
    sta ptr+1
    sbc `dictionary-end`+1
    pla
    bcs @full               ; `pla` has kept C
    sta (ptr)
    stz `a-known`
    inc dp
    bne @done
    inc dp+1
@done:
    rts
@full:
    lda #<`dictionary-full-error`
    jmp `throw-a`
end-asm

\ Move an operand from the stack to `ptr2`. Keeps A; changes Y.
asm pop-operand
    ldy 0,x
    sty ptr2
    ldy 1,x
    sty ptr2+1
    inx
    inx
    rts
end-asm

\ Lay down an opcode and a cell, as they are.
asm long, ( x opcode -- )
    lda 0,x
    inx
    inx
    jsr `pop-operand`
`lay-long`:
    jsr lay
    lda ptr2
    jsr lay
    lda ptr2+1
    jmp lay
end-asm

\ Lay down an instruction in the addressing mode that its operand needs.
asm op, ( operand opcode -- )
    lda 0,x
    inx
    inx
    jsr `pop-operand`
`lay-op`:
    ldy ptr2+1              ; the kind: 0, 1, 2 or an address
    beq @immediate
    dey
    beq @indexed
    dey
    beq @short
    ora #`absolute-form`
    jmp `lay-long`
@indexed:
    ora #`indexed-form`
    bra @short
@immediate:
    ; The odd opcodes have their immediate form 4 above, the even ones 4 below.
    and #$FB                ; 4 below
    bit #1
    beq @short
    ora #$08                ; and 8 up from there
@short:
    jsr lay
    lda ptr2
    jmp lay
end-asm

\ Lay down an opcode and a byte, as they are.
: short, ( char opcode -- )  byte, byte, ;

\ Set Z if the generated code's A is known to hold the operand in `ptr2`. Changes A and Y.
asm compare-a
    lda `a-known`
    eor #1                  ; it is 0 or 1
    bne @done
    lda ptr2
    ldy ptr2+1
    cmp `a-copy`
    bne @source
    cpy `a-copy`+1
    beq @done
@source:
    cmp `a-source`
    bne @done
    cpy `a-source`+1
@done:
    rts
end-asm

asm in-a? ( operand -- flag )
    jsr `pop-operand`
    jsr `compare-a`
    jeq `(-1)`
    jmp `(0)`
end-asm

\ Load A, unless it has the operand already. `note-source` records that A matches the operand in
\ `ptr2` alone, and `note-copy` that it matches that as well as `a-source`.
asm lda, ( operand -- )
    jsr `pop-operand`
`lay-load`:
    jsr `compare-a`
    beq @done
    lda #`lda-op`
    jsr `lay-op`
`note-source`:
    lda ptr2
    sta `a-source`
    lda ptr2+1
    sta `a-source`+1
`note-copy`:
    lda ptr2
    sta `a-copy`
    lda ptr2+1
    sta `a-copy`+1
    inc `a-known`           ; `lay` has just cleared it
@done:
    rts
end-asm

\ Store A. What set A must have set N and Z too.
asm sta, ( operand -- )
    jsr `pop-operand`
`lay-store`:
    lda `a-known`           ; `lay` is about to clear it
    pha
    lda #`sta-op`
    jsr `lay-op`
    pla
    jeq `note-source`
    jmp `note-copy`
end-asm

\ Stands for Y as the source of a move.
in-zero-page 255 + constant in-y

\ Copy a byte, unless it is there already. `lay-move` copies from `ptr2` to the operand in `tmp`,
\ and changes `ptr2` too.
asm move, ( source target -- )
    lda 0,x
    sta tmp
    lda 1,x
    sta tmp+1
    inx
    inx
    jsr `pop-operand`
`lay-move`:
    lda ptr2
    ldy ptr2+1
    cmp tmp
    bne @differs
    cpy tmp+1
    beq @done
@differs:
    cpy #>`in-y`
    bne @number
    cmp #<`in-y`
    bne @number
    jsr @target
    lda #`sty-op`
    jmp `lay-op`
@number:
    ora ptr2+1              ; 0 for the number 0, which needs no load
    beq @zero
    jsr `lay-load`
    jsr @target
    jmp `lay-store`
@zero:
    jsr @target
    ; The absolute form of stz is out of line with the others.
    lda #`stz-op`
    cpy #>`in-memory`
    jcc `lay-op`
    lda #`stz-absolute-op`
    jmp `lay-long`
@target:
    ; Make the target the operand, with its kind in Y.
    ldy tmp
    sty ptr2
    ldy tmp+1
    sty ptr2+1
@done:
    rts
end-asm

\ Lay down a branch over a few bytes, and give its operand's address for `land`.
: skip, ( opcode -- addr )  byte, dp @ 0 byte, ;
\ Make the branch whose operand is at addr go to the target.
: land ( addr target -- )  over - 1- swap c! ;
: land-here ( addr -- )  dp @ land ;
