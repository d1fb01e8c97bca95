\ The Search-Order word set and its extension.

needs core-ext
after tools

\ The word list of the standard words.
0 constant forth-wordlist ( -- wid )
\ The word list of the block editor.
1 constant editor-wordlist ( -- wid )
\ The word list of the assembler.
2 constant assembler-wordlist ( -- wid )
\ The word list that `only` leaves: `forth`, `forth-wordlist`, `set-order` and `words`.
3 constant root-wordlist ( -- wid )

private

9 constant order-limit

4 constant #named-wordlists

\ What a marker restores, a byte for each:
\
\   | word lists made | length of the order | the list searched first | the next ... |
\                     ^ search-order
order-limit 2 + constant /search-state
create search-state  #named-wordlists c,  1 c, forth-wordlist c,  order-limit 1- allot
search-state 1+ constant search-order

\ The first cell of `search-order` when it holds `forth-wordlist` alone, which is worth a short cut.
1 constant forth-alone

create search-messages
  order-overflow-error message: Too many word lists
  order-underflow-error message: The search order is empty
end-messages
override : error-text ( code -- addr u )  search-messages message? 0= if error-text then ;

: ?wordlist ( wid -- wid )  dup search-state c@ u< 0= if wrong-word-error throw then ;
\ Where the word list that is searched first is noted.
: first-place ( -- addr )  search-order count 0= if order-underflow-error throw then ;
override : first-wordlist ( -- wid )  first-place c@ ;

\ The assembler overrides this.
: look-up ( addr u wid -- nt | 0 )  find-in ;

: find-in-order ( addr u -- nt | 0 )
  search-order count bounds ?do  2dup i c@ look-up ?dup if  nip nip unloop exit  then  loop
  2drop 0 ;

\ Look up a name in the search order, giving 0 if there is none.
override : find-name ( addr u -- nt | 0 )
  search-order @ forth-alone = if forth-wordlist find-in else find-in-order then ;

\ The same in assembly. Each changes A, and what the search that it jumps to changes.

[cpu] 65c02 [if]
asm find-name
    lda `search-order`
    dec                     ; 0 for a length of 1
    ora `search-order`+1
    jne `find-in-order`
    dex                     ; push `forth-wordlist`
    dex
    stz 0,x
    stz 1,x
    jmp `find-in`
end-asm
[then]

[cpu] 65816 [if]
asm find-name
    lda `search-order`
    dec
    jne `find-in-order`
    jsr `push-a`            ; A is 0, which is `forth-wordlist`
    jmp `find-in`
end-asm
[then]

\ A marker's body goes on with a byte for `current`, and a copy of `search-state`.
override : marker ( "name" -- )
  marker  current @ c,  search-state /search-state bytes,  here fence ! ;
override : forget-marked ( body -- )
  dup /marker + count current !  search-state /search-state move  forget-marked ;

\ Check the n word lists that lie below n.
: ?wordlists ( widn..wid1 n -- widn..wid1 n )  dup 0 ?do  i 1+ pick ?wordlist drop  loop ;

public

\ Make a new, empty word list.
: wordlist ( -- wid )
  search-state c@  dup #wordlists = if order-overflow-error throw then  dup 1+ search-state c! ;
\ Give the word list that new words join.
: get-current ( -- wid )  current @ ;
\ Make new words join this word list.
: set-current ( wid -- )  ?wordlist current ! ;
\ Make new words join the word list that is searched first.
: definitions ( -- )  first-wordlist current ! ;
\ Look up a name in one word list; 1 means an immediate word, -1 another word, 0 none.
: search-wordlist ( addr u wid -- 0 | xt 1 | xt -1 )  ?wordlist look-up dup if found then ;
needs-interpreter search-wordlist

\ Give the search order; wid1 is searched first.
: get-order ( -- widn..wid1 n )
  search-order c@ begin ?dup while  dup search-order + c@ swap 1-  repeat  search-order c@ ;
\ Set the search order; with -1 for n, as `only` does.
: set-order ( widn..wid1 n -- )
  dup -1 = if  drop root-wordlist 1  then
  dup order-limit u> if order-overflow-error throw then
  dup 2 + depth u> if stack-underflow-error throw then
  ?wordlists search-order c!  search-order count bounds ?do  i c!  loop ;

\ Search this word list before the others.
: >order ( wid -- )  >r get-order r> swap 1+ set-order ;
\ Repeat the first word list of the search order.
: also ( -- )  first-wordlist >order ;
\ Take the first word list out of the search order.
: previous ( -- )  first-place drop  get-order nip 1- set-order ;
\ Search only the root word list.
: only ( -- )  -1 set-order ;
\ Replace the first word list of the search order with that of the standard words.
: forth ( -- )  forth-wordlist first-place c! ;

private

9 constant /wordlist-name
: wordlist-name ( wid -- addr u )
  /wordlist-name *  s" Forth    Editor   AssemblerRoot     " drop +  /wordlist-name
  2dup bl scan nip - ;
: .wordlist ( wid -- )  dup #named-wordlists u< if  wordlist-name type space  else u. then ;

public

\ Print the search order, the first list first, and then the list that new words join.
: order ( -- )
  cr search-order count bounds ?do  i c@ .wordlist  loop  2 spaces current @ .wordlist cr ;

root-wordlist in-wordlist

: root-forth ( -- )  forth ;  named forth
forth-wordlist constant root-forth-wordlist ( -- wid )  named forth-wordlist
: root-set-order ( widn..wid1 n -- )  set-order ;  named set-order
[module] tools [if]
: root-words ( -- )  words ;  named words
[then]
