\ Headers, in a linked list for each word list.
\
\   nt-1  only if the name has over 15 characters: its length
\     +0  the header before, or 0
\     +2  $80, the flags below, and the length of the name, or else 0
\     +3  the name, in upper case
\         the code, which is the xt
\
\ A header joins its list at once, and is smudged until its definition is whole.

require throw-codes.fs

threaded-assembly
private

2 constant status-offset
3 constant name-offset

\ The bits of the status byte.
$0F constant length-bits
$10 constant smudge-flag
$20 constant compile-only-flag
$40 constant immediate-flag
$80 constant status-mark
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
: name>flags ( nt -- addr )  status-offset + ;
\ Give a header's name.
asm name>string ( nt -- addr u )
    jsr point
    clc
    lda w
    adc #`name-offset`
    sta lows,x
    bcc @length
    inc highs,x
@length:
    ldy #`status-offset`
    lda (w),y
    and #`length-bits`
    bne @done
    dec w+1             ; the byte before the header, as a page back and 255 on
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
\ Take the headers from addr up to `here` off the front of a list.
: shorten-list ( addr head -- )  tuck begin  @ 2dup swap forgotten? 0= until  nip swap ! ;

\ Put the character in A into upper case.
asm upper-a
    cmp #'a'
    bcc @done
    cmp #'z'+1
    bcs @done
    and #$5F
@done:
    rts
end-asm

\ Search the headers that follow head, which may be a header itself. The name's address comes less
\ `name-offset`, so that one index serves both names.
\ A long name also matches one that goes on after it.
asm search-list ( addr u head -- nt | 0 )
    jsr `pop-three`     ; the name is in `w`, its length in `ptr`, and the header in `tmp`
    stx `saved-x`
    lda ptr
    cmp #`length-bits`+1
    bcs @entry
    sta ptr+1           ; the length bits to look for; for a long name they stay 0
@entry:
    ldy #0
    lda (tmp),y
    tax
    iny
    lda (tmp),y
    beq @done           ; the end of the list: X and A are both 0
    sta tmp+1
    stx tmp
    iny
    lda (tmp),y
    and #`smudge-flag`+`length-bits`
    cmp ptr+1
    bne @entry
@letter:
    iny
    lda (w),y
    jsr `upper-a`
    cmp (tmp),y
    bne @entry
    tya
    sbc #`name-offset`-1 ; the characters matched so far; the comparison has set the carry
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

: findable? ( u -- flag )  1- name-limit u< ;

\ Look up a name in one word list. The search goes on past a match whose length is wrong.
: find-in ( addr u wid -- nt | 0 )
  wordlist>head >r  dup findable? 0= if  r> drop 2drop 0 exit  then
  begin  over name-offset - over r> search-list dup >r while  dup r@ name>string nip = until then
  2drop r> ;
needs-interpreter find-in

asm upper
    lda lows,x
    jsr `upper-a`
    sta lows,x
    jmp `check-top`
end-asm

name-limit constant longest-name

\ Give the length bits for a name of u characters, after laying down the length of a long one.
: length, ( u -- u bits )  dup length-bits > if  dup c, 0  else dup then ;
: status, ( bits -- )  [ status-mark smudge-flag or ] literal or c, ;
: upper-case, ( addr u -- )  bounds do  i c@ upper c,  loop ;

: header, ( addr u -- nt )
  dup longest-name u> if long-name-error throw then
  length,  here >r  current-head @ ,  status, upper-case,  r> dup current-head ! ;
needs-interpreter header,

\ The header is in its list already, and only has to lose its smudge.
: link-name ( nt -- )  name>flags dup c@ [ smudge-flag invert 255 and ] literal and swap c! ;

\ Give the header of the code at xt, or 0 if it has none.
: int>name ( xt -- nt | 0 )
  #wordlists 0 do
    i wordlist>head begin @ dup while
      2dup name>int = if nip unloop exit then
    repeat drop
  loop drop 0 ;

: umin ( u1 u2 -- u3 )  2dup u> if swap then drop ;

\ A word ends at `here` or at the end of the system, if not before.
: largest-size ( xt -- xt u )  here over -  system-span nip 2 pick - umin ;
\ The distance to a header below xt wraps round, and so is never the least.
: stop-at-header ( xt u1 nt -- xt u2 nt )  >r over r@ swap - umin r> ;

\ Give the size of a word's code and data: the distance to the nearest header above it.
: wordsize ( nt -- u )
  name>int largest-size
  #wordlists 0 do  i wordlist>head begin @ ?dup while stop-at-header repeat  loop nip ;
