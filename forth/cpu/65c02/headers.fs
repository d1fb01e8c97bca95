\ Headers, and the index that finds them.
\
\     -2  the next entry in the same bucket of the index: the address of its own such cell
\   nt+0  length of the name
\     +1  status: the flags below
\     +2  the next header in the word list
\     +4  xt
\     +6  address of the code's last byte
\     +8  name
\
\ Code that has no name, as after `does>`, has such a header of eight bytes just before it.

private

1 constant compile-only-flag
2 constant always-native-flag
4 constant immediate-flag
8 constant never-native-flag
\ The optimizer's: a recipe follows the code; the word may reach below its return address.
16 constant recipe-flag
32 constant taint-flag

\ The back end fills these.
16 constant #wordlists
create wordlists  #wordlists cells allot
64 constant #buckets
#buckets cells reserve buckets

\ The word list that new words join.
variable current

public

\ The variable that, when true, makes names differ by letter case.
variable case-sensitive ( -- addr )

private

: name>flags ( nt -- addr )  1+ ;
: name>link ( nt -- addr )  2 + ;
\ Give a header's execution token.
: name>int ( nt -- xt )  4 + @ ;
: name>end ( nt -- addr )  6 + ;
\ Give a header's name.
: name>string ( nt -- addr u )  dup 8 + swap c@ ;
: wordlist>head ( wid -- addr )  cells wordlists + ;

\ Give the offset of a name's bucket in A and Y, its address in `ptr` and its length in `tmp`.
\ Letter case has no effect. One name in two word lists is never in one bucket.
asm hash-name
    jsr `point-at-both`
    lda (ptr)
    asl
    clc
    adc 0,x
    clc
    adc ptr2
    sta tmp
    ldy ptr2
    dey
    lda (ptr),y
    ora #$20
    clc
    adc tmp
    iny
    sty tmp
    and #`#buckets`-1
    asl
    tay
    inx
    inx
    inx
    inx
    rts
end-asm

asm name>bucket ( addr u wid -- addr )
    jsr `hash-name`
    ldy #<buckets
    sty 0,x
    ldy #>buckets
    sty 1,x
    jmp `add-a`
end-asm

\ Look up a name in one word list.
asm find-in ( addr u wid -- nt | 0 )
    jsr `hash-name`
    lda ptr2+1
    bne @absent
    lda buckets,y
    sta ptr2
    lda buckets+1,y
@entry:
    sta ptr2+1
    beq @absent
    ldy #2
    lda (ptr2),y
    cmp tmp
    beq @compare
@next:
    ldy #1
    lda (ptr2),y
    tay
    lda (ptr2)
    sta ptr2
    tya
    bra @entry
@absent:
    jmp `set-false`
@compare:
    ; The carry is set, so this adds 10.
    lda ptr2
    adc #9
    sta tmp+2
    lda ptr2+1
    adc #0
    sta tmp+3
    ldy tmp
@letter:
    dey
    lda (ptr),y
    eor (tmp+2),y
    bne @differs
@same:
    tya
    bne @letter
    lda ptr2
    sta 0,x
    lda ptr2+1
    sta 1,x
    lda #2
    jmp `add-a`
@differs:
    cmp #$20
    bne @next
    lda `case-sensitive`
    ora `case-sensitive`+1
    bne @next
    lda (ptr),y
    ora #$20
    cmp #'a'
    bcc @next
    cmp #'z'+1
    bcc @same
    bra @next
end-asm

\ Lay down a header whose code comes next, without the index's cell.
: bare-header, ( addr u -- nt )
  dup 255 u> if -18 throw then
  here >r  dup , 0 ,  r@ over + 8 + dup , ,  bytes, r> ;
: header, ( addr u -- nt )  0 , bare-header, ;

: push-link ( addr link head -- )  tuck @ swap ! ! ;

\ Make a header the first of the current word list.
: link-name ( nt -- )
  dup dup name>link current @ wordlist>head push-link
  dup 2 - dup rot name>string current @ name>bucket push-link ;

: forgotten? ( entry addr -- flag )  dictionary-end @ within ;

\ Unlink all headers from addr up to `here`.
: unlink-from ( addr -- )
  buckets #buckets cells bounds do
    i @ begin 2dup swap forgotten? while @ repeat i !
  2 +loop
  wordlists #wordlists cells bounds do
    i @ begin 2dup swap forgotten? while name>link @ repeat i !
  2 +loop drop ;

\ Give the header of the code at xt, or 0 if it has none.
: int>name ( xt -- nt | 0 )
  dup 4 - @ over = if 8 - exit then
  #wordlists 0 do
    i wordlist>head begin @ dup while
      2dup name>int = if nip unloop exit then  name>link
    repeat drop
  loop drop 0 ;

\ Give the size of a word's code, without its last byte, the `rts`.
: wordsize ( nt -- u )  dup name>end @ swap name>int - ;
