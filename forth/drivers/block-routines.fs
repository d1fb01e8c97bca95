\ Blocks on two routines of the user's, in a file of plain assembly. Each may change A, X and Y,
\ and sets C if it fails. On a 65816 they run with 8-bit registers and with zero page at 0.
\
\   read_block      fills the 1024 bytes at the address in block_buffer from block block_number
\   write_block     stores them there

require throw-codes.fs

private

variable block_buffer
variable block_number
\ Bit 0 is the carry that the routine gave.
variable block-failed

[cpu] 65816 [if]

require drivers/narrow-call.fs

asm call-read-block ( -- )
    lda #read_block
    jsr `call-narrow`
    rol `block-failed`
    rts
end-asm

asm call-write-block ( -- )
    lda #write_block
    jsr `call-narrow`
    rol `block-failed`
    rts
end-asm

[else]

\ These two keep X, the data stack's pointer, and change A and Y.
asm call-read-block ( -- )
    txa
    pha
    jsr read_block
    rol `block-failed`
    pla
    tax
    rts
end-asm

asm call-write-block ( -- )
    txa
    pha
    jsr write_block
    rol `block-failed`
    pla
    tax
    rts
end-asm

[then]

: name-block ( addr u -- )  block_number !  block_buffer ! ;
: ?block-failed ( code -- )  block-failed @ 1 and if throw else drop then ;

: device-read-block ( addr u -- )  name-block call-read-block  unreadable-block-error ?block-failed ;
: device-write-block ( addr u -- )  name-block call-write-block  unwritable-block-error ?block-failed ;
