\ Headers, and the index that finds them. The CPU supplies `name>bucket` and `find-in`.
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
\
\ Each header is on two chains, which run from the newest to the oldest and end in 0:
\
\   wordlists[wid] -> nt -> nt -> 0          buckets[hash] -> nt-2 -> nt-2 -> 0

require throw-codes.fs

private

\ Offsets from nt.
1 constant flags-field
2 constant link-field
4 constant xt-field
6 constant end-field
8 constant name-field

1 constant compile-only-flag
2 constant always-native-flag
4 constant immediate-flag
8 constant never-native-flag
\ The optimizer's: a recipe follows the code; the word may reach below its return address.
16 constant recipe-flag
32 constant taint-flag
\ A constant, or a word made by `create`.
64 constant data-flag

\ The back end fills these.
16 constant #wordlists
create wordlists  #wordlists cells allot

\ Where a 65816's image takes its bytes from the dictionary, headers have no cell for the index.
[defined] shares-ram [cpu] 65816 and [if]
0 constant /index
[else]
2 constant /index
64 constant #buckets
#buckets cells reserve buckets
[then]

\ The word list that new words join.
variable current

public

\ The variable that, when true, makes names differ by letter case.
variable case-sensitive ( -- addr )

private

: name>flags ( nt -- addr )  1+ ;
: name>link ( nt -- addr )  link-field + ;
\ Give a header's execution token.
: name>int ( nt -- xt )  xt-field + @ ;
needs-interpreter name>int
: name>end ( nt -- addr )  end-field + ;
\ Give a header's name.
: name>string ( nt -- addr u )  dup name-field + swap c@ ;
needs-interpreter name>string
: wordlist>head ( wid -- addr )  cells wordlists + ;

\ Lay down a header whose code comes next, without the index's cell.
: bare-header, ( addr u -- nt )
  dup 255 u> if long-string-error throw then
  here >r  dup , 0 ,                    \ the length, no flags, no link
  r@ over + name-field + dup , ,        \ the xt, which is the end too for now
  bytes, r> ;
: header, ( addr u -- nt )  [ /index ] [if] 0 , [then] bare-header, ;
needs-interpreter header,

\ Put addr at the front of the chain that starts in head; link is its cell for the next one.
: push-link ( addr link head -- )  tuck @ swap ! ! ;

\ Make a header the first of the current word list.
: link-name ( nt -- )
  [ /index ] [if]  dup /index - dup 2 pick name>string current @ name>bucket push-link  [then]
  dup name>link current @ wordlist>head push-link ;

\ Whether an entry lies in the dictionary, at or above addr.
: forgotten? ( entry addr -- flag )  dictionary-end @ within ;

\ Follow a chain to the first of it that is not forgotten.
: kept-entry ( addr entry1 -- addr entry2 )  begin 2dup swap forgotten? while @ repeat ;
: kept-name ( addr nt1 -- addr nt2 )  begin 2dup swap forgotten? while name>link @ repeat ;

\ Unlink all headers from addr up to `here`.
: unlink-from ( addr -- )
  [ /index ] [if]  buckets #buckets cells bounds do  i @ kept-entry i !  2 +loop  [then]
  wordlists #wordlists cells bounds do  i @ kept-name i !  2 +loop  drop ;

\ Search the list that starts at nt1 for the header of xt.
: name-in ( xt nt1 -- nt2 | 0 )
  begin  dup while  2dup name>int <> while  name>link @  repeat then nip ;

\ Whether a header with no name lies just before the code: it has no link, and points at xt.
: nameless-header? ( xt -- xt flag )
  dup [ name-field link-field - ] literal - 2@  0= swap 2 pick = and ;

\ Give the header of the code at xt, or 0 if it has none.
: int>name ( xt -- nt | 0 )
  nameless-header? if name-field - exit then
  #wordlists 0 do  dup i wordlist>head @ name-in ?dup if nip unloop exit then  loop drop 0 ;

\ Give the size of a word's code, without its last byte, the `rts`.
: wordsize ( nt -- u )  dup name>end @ swap name>int - ;
