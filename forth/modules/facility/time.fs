\ Waiting, and the time of day.

[undefined] ms [if]

private

\ A turn of the loop below takes 20 cycles, and the bytecode around it about 300.
cycles/ms 320 max 300 - 20 / constant turns/ms
create turns-left  2 allot

[cpu] 65816 [if]
asm one-ms ( -- )
    lda #`turns/ms`
@turn:
    pha
    pla
    nop
    nop
    nop
    dec
    bne @turn
    rts
end-asm
[else]
asm one-ms ( -- )
    ldy #<`turns/ms`
    lda #>`turns/ms`
    sta `turns-left`
@turn:
    pha
    pla
    nop
    nop
    nop
    dey
    cpy #$FF
    bne @turn
    dec `turns-left`
    bpl @turn
    rts
end-asm
[then]

public

\ Wait for about u milliseconds.
: ms ( u -- )  0 ?do one-ms loop ;

[then]

private

[undefined] clock-seconds [if]
: clock-seconds ( -- ud )  0 dup ;
[then]

\ Counting from 1 March 1968 puts each leap day last. That holds until 2100.
: days>date ( u -- day month year )
  671 + 4 um* 3 0 d+ 1461 um/mod 1968 + >r  2 rshift 5 * 2 + 153 /mod
  swap 5 / 1+ swap 3 + dup 12 > if  12 - r> 1+  else r> then ;

public

\ Give the time in UTC. A board with no clock stays at the start of 1970.
: time&date ( -- second minute hour day month year )
  clock-seconds 60 ud/mod 60 ud/mod 24 um/mod days>date ;
