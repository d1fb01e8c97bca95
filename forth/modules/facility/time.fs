\ Waiting, and the time of day.

[undefined] ms [if]

private

\ The cycles of a turn of the loop below, and roughly those of the bytecode around it.
20 constant cycles/turn
300 constant ms-overhead
cycles/ms ms-overhead cycles/turn + max  ms-overhead - cycles/turn / constant turns/ms
create turns-left  2 allot

[cpu] 65816 [if]
\ Spend a millisecond, less `ms-overhead`. Changes A.
asm one-ms ( -- )
    lda #`turns/ms`
@turn:
    pha                     ; this and the next four only take time
    pla
    nop
    nop
    nop
    dec
    bne @turn
    rts
end-asm
[else]
\ The same, with the count's high byte in `turns-left`. Changes A and Y.
asm one-ms ( -- )
    ldy #<`turns/ms`
    lda #>`turns/ms`
    sta `turns-left`
@turn:
    pha                     ; this and the next four only take time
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

\ A driver that has a clock gives the seconds since 1970.
[undefined] clock-seconds [if]
: clock-seconds ( -- ud )  0 dup ;
[then]

\ Years are counted from 1 March 1968, which puts each leap day last. That holds until 2100.
1968 constant first-year
671 constant days-before-1970
1461 constant days/4-years
\ From March on, the lengths of the months repeat: 31 30 31 30 31.
153 constant days/5-months

\ Give the year of day u since 1970, and the quarter days since that year began.
: split-years ( u -- quarters year )
  days-before-1970 + 4 um* 3 0 d+  days/4-years um/mod first-year + ;
\ The months go from 3 to 14.
: split-months ( quarters -- day month )
  2 rshift 5 * 2 + days/5-months /mod  swap 5 / 1+  swap 3 + ;
: days>date ( u -- day month year )
  split-years >r  split-months dup 12 > if  12 - r> 1+  else r> then ;

public

\ Give the time in UTC. A board with no clock stays at the start of 1970.
: time&date ( -- second minute hour day month year )
  clock-seconds 60 ud/mod 60 ud/mod 24 um/mod days>date ;
