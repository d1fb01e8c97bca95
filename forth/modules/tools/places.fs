\ Finding what an address belongs to.

private

\ Go through a list from nt3 for a word whose code starts less than u1 below addr.
: closer-code ( addr nt1 u1 nt3 -- addr nt2 u2 )
  begin ?dup while
    >r  2 pick r@ name>int -  2dup u> if  nip nip r@ swap  else drop then  r> name>link @
  repeat ;

[cpu] 65c02 [if]
\ The same in assembly. Changes A, Y, `ptr` and `tmp`.
asm closer-code
@next:
    jsr `pop-pointer`
    lda ptr+1
    beq @done               ; no header lies in zero page
    ldy #4                  ; Y and tmp = addr less the header's xt
    sec
    lda 4,x
    sbc (ptr),y
    sta tmp
    iny
    lda 5,x
    sbc (ptr),y
    tay
    lda tmp                 ; an xt above addr wraps to a great distance
    cmp 0,x
    tya
    sbc 1,x
    bcs @further
    sty 1,x
    lda tmp
    sta 0,x
    lda ptr
    sta 2,x
    lda ptr+1
    sta 3,x
@further:
    ldy #3                  ; push the header's link
    lda (ptr),y
    pha
    dey
    lda (ptr),y
    ply
    jsr `push-ay`
    bra @next
@done:
    rts
end-asm
[then]

\ The same for the data of `create`d words.
: closer-data ( addr nt1 u1 nt3 -- addr nt2 u2 )
  begin ?dup while
    >r  r@ name>int created? if
      2 pick r@ name>int pushed -  2dup u> if  nip nip r@ swap  else drop then
    then  r> name>link @
  repeat ;

\ Give the word that is the nearest below addr by the measure of xt, and the distance.
: nearest ( addr xt -- addr nt u )
  0 -1 rot  #wordlists 0 do  i wordlist>head @ swap dup >r execute r>  loop drop ;

\ The system's code may lie between its variables and the dictionary.
: variables-end ( -- addr )  [defined] shares-ram [if] ['] reset [else] dictionary-start @ [then] ;

\ A distance that looks negative has wrapped: no such data lies below addr.
: variable-owner ( addr -- nt u )  ['] closer-data nearest  rot drop  tuck 0< 0= and swap ;
\ For an address past the code of nt1: that may be its body, if the user has `create`d it.
: body-owner ( addr nt1 -- nt2 u )
  dup name>int created?  2 pick dictionary-start @ here within and if
    tuck name>int pushed -
  else 2drop 0 0 then ;

\ Give the word whose code or data holds addr, and the offset there; or 0 for nt.
: owner ( addr -- nt u )
  dup data-base variables-end within if variable-owner exit then
  ['] closer-code nearest  over wordsize over u< 0= if  rot drop exit  then
  drop body-owner ;

require modules/tools/routines.fs

create routines
  ' underflow routine stack underflow
  ' overflow routine stack overflow
  ' push routine literal
  ' push-body routine create
  ' pop-flag routine test flag
  ' ?nesting routine nesting check
  ' (do) routine do
  ' (loop) routine loop
  ' (+loop) routine +loop
  ' (string) routine string
  ' (does-next) routine does>
  0 , 0 c,
read-only

: starts-bytecode? ( addr -- flag )  ['] enter6 ['] next within ;

\ A module that compiles calls of its own routines overrides this.
: routine-name ( addr1 -- addr2 u )
  dup ['] need6 ['] underflow within if  drop s" depth check" exit  then
  dup starts-bytecode? if  drop s" bytecode follows" exit  then
  routines find-routine ;

\ Print the name of what addr belongs to, and the offset within it; or nothing.
: .place ( addr -- )
  dup routine-name dup if  type drop exit  then  2drop
  owner over if  swap name>string type  ?dup if  [char] + emit .decimal  then  else 2drop then ;
