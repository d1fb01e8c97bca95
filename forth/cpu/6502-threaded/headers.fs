\ Headers, in a linked list for each word list.
\
\   nt-1  only if the name has over 15 characters: its length
\     +0  the header before, or 0
\     +2  $80, the flags below, and the length of the name, or else 0
\     +3  the name, in upper case
\         the code, which is the xt
\
\ A header joins its list at once, and is smudged until its definition is whole.

threaded-assembly
private

$10 constant smudge-flag
$20 constant compile-only-flag
$40 constant immediate-flag
\ Threads are never copied, so nothing needs these flags.
0 constant always-native-flag
0 constant never-native-flag

\ The back end fills the lists.
[module] search [if]
  16 constant #wordlists
  create wordlists  #wordlists cells allot
  \ The word list that new words join.
  variable current
  : wordlist>head ( wid -- addr )  cells wordlists + ;
  : current-head ( -- addr )  current @ wordlist>head ;

  \ Unlink all headers from addr up to `here`.
  : unlink-from ( addr -- )  #wordlists 0 do  dup i wordlist>head shorten-list  loop drop ;
[else]
  1 constant #wordlists
  latest constant wordlists
  : wordlist>head ( wid -- addr )  drop latest ;
  latest constant current-head
  : unlink-from ( addr -- )  latest shorten-list ;
[then]

: name>link ( nt -- addr )  ;
: name>flags ( nt -- addr )  2 + ;
\ Give a header's name.
asm name>string ( nt -- addr u )
    jsr point
    clc
    lda w
    adc #3
    sta lows,x
    bcc @length
    inc highs,x
@length:
    ldy #2
    lda (w),y
    and #15
    bne @done
    dec w+1
    ldy #255
    lda (w),y
@done:
    jmp `restore-push-a`
end-asm
needs-interpreter name>string

\ Give a header's execution token.
: name>int ( nt -- xt )  name>string + ;
needs-interpreter name>int

: forgotten? ( entry addr -- flag )  here within ;
: shorten-list ( addr head -- )  tuck begin  @ 2dup swap forgotten? 0= until  nip swap ! ;

asm upper-a
    cmp #'a'
    bcc @done
    cmp #'z'+1
    bcs @done
    and #$5F
@done:
    rts
end-asm

\ The name's address comes less 3, so that one index serves both names. A long name also matches
\ one that goes on after it.
asm search-list ( addr u head -- nt | 0 )
    jsr `pop-three`
    stx `saved-x`
    lda ptr
    cmp #16
    bcs @entry
    sta ptr+1
@entry:
    ldy #0
    lda (tmp),y
    tax
    iny
    lda (tmp),y
    beq @done
    sta tmp+1
    stx tmp
    iny
    lda (tmp),y
    and #`smudge-flag`+15
    cmp ptr+1
    bne @entry
@letter:
    iny
    lda (w),y
    jsr `upper-a`
    cmp (tmp),y
    bne @entry
    tya
    sbc #2
    cmp ptr
    bne @letter
    lda tmp+1
@done:
    stx w
    ldx `saved-x`
    ldy `saved-y`
    jmp `push-w`
end-asm

\ The index of `search-list` must not wrap.
250 constant name-limit

\ Look up a name in one word list.
: find-in ( addr u wid -- nt | 0 )
  wordlist>head >r  dup 1- name-limit u< 0= if  r> drop 2drop 0 exit  then
  begin  over 3 - over r> search-list dup >r while  dup r@ name>string nip = until then
  2drop r> ;
needs-interpreter find-in

asm upper
    lda lows,x
    jsr `upper-a`
    sta lows,x
    jmp `check-top`
end-asm

name-limit constant longest-name

: header, ( addr u -- nt )
  dup longest-name u> if -19 throw then
  dup 15 > if  dup c, 0  else dup then
  here >r  current-head @ ,  [ $80 smudge-flag or ] literal or c,
  bounds do  i c@ upper c,  loop  r> dup current-head ! ;
needs-interpreter header,

: link-name ( nt -- )  name>flags dup c@ [ smudge-flag invert 255 and ] literal and swap c! ;

\ Give the header of the code at xt, or 0 if it has none.
: int>name ( xt -- nt | 0 )
  #wordlists 0 do
    i wordlist>head begin @ dup while
      2dup name>int = if nip unloop exit then
    repeat drop
  loop drop 0 ;

\ Give the size of a word's code and data: the distance to the nearest header above it.
: wordsize ( nt -- u )
  name>int  here over - system-span nip 2 pick - umin
  #wordlists 0 do
    i wordlist>head begin @ ?dup while  >r over r@ swap - umin r>  repeat
  loop nip ;
: umin ( u1 u2 -- u3 )  2dup u> if swap then drop ;
