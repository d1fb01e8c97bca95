\ Laying down threads.
\
\   a colon definition   jsr enter        the thread
\   a constant           jsr do-constant  the value
\   `create`             jsr do-create    the data; `does>` changes the `jsr`'s target

threaded-assembly
private

$20 constant jsr-op
$4C constant jmp-op
$60 constant rts-op

: call, ( addr -- )  jsr-op c, , ;

\ Compile a call of xt.
: compile, ( xt -- )  , ;
: name, ( nt -- )  name>int , ;
: literal, ( x -- )  dup 255 u> if ['] (lit) , then , ;
needs-interpreter compile, name, literal,
: exit, ( -- )  ['] (;) , ;
: counted, ( addr u -- )  ['] (counted) ,  here over 1+ allot place ;
: string, ( addr u -- )  counted, ['] count , ;

\ The name token of `name,` is spared.
override : postpone, ( nt -- )  dup name>int swap immediate? 0= if  literal, ['] ,  then  , ;

: own-xt ( -- xt )  unfinished-name @ dup if name>int else drop unfinished @ then ;
: recurse, ( -- )  own-xt , ;

: colon, ( -- )  ['] enter call, ;
: semicolon, ( -- )  exit, ;
: nameless, ( -- xt )  here colon, ;
\ For the assembler. After `;code`, machine code takes the place of the action's `jsr enter`.
: code, ( -- )  ['] do-subroutine call, ;
: does-code, ( -- )  -3 allot code, ;
: end-machine-code, ( -- )  rts-op c, ;
: abandon-code ( -- )  unfinished @ ?dup if unlink-from then ;
: constant, ( x -- )  ['] do-constant call, , ;
: create, ( -- )  ['] do-create call, ;

asm system-bounds
    .word `system end`, `system start`
end-asm

\ Where the words lie that have no body.
: system-span ( -- first end )  ['] system-bounds 2@ ;

\ Give the address after a word's `jsr` or `jmp`.
: near-body ( xt -- addr )
  dup system-span within if -31 throw then  dup c@ jmp-op = if 1+ else 3 + then ;
: far? ( xt -- flag )  dup c@ jsr-op =  swap 1+ @ ['] do-far = and ;

public

\ Give the address of a word's data.
: >body ( xt -- addr )  dup far? if 3 + @ else near-body then ;

private

\ Give the action of a word made by `create`, or 0 if it has none or is another kind of word.
: >does ( xt1 -- xt2 | 0 )
  dup far? if  6 + @ dup ['] next <> and exit  then
  dup c@ jsr-op <> if drop 0 exit then
  1+ @  dup 1+ @ ['] do-does <> if drop 0 exit then
  3 +  dup c@ jmp-op = if 1+ @ then ;

\ Make the newest word call addr, where `jsr do-does` leads in to an action. The back end puts such
\ an address in place of the xt that the library gives.
: (does>) ( addr -- )  own-latest name>int  dup c@ jsr-op <> if -31 throw then  1+ ! ;
needs-interpreter >body >does (does>)

\ The lead-in comes after this literal and two cells.
: does, ( -- )  here 8 + literal, ['] (does>) , exit,  ['] do-does call, colon, ;

\ A forward jump's handle is its operand.
: forward, ( xt -- handle )  , here 0 , ;
: ahead, ( -- handle )  ['] (branch) forward, ;
: if, ( -- handle )  ['] (0branch) forward, ;
: then, ( handle -- )  here swap ! ;
: begin, ( -- dest )  here ;
: again, ( dest -- )  ahead, ! ;
: until, ( dest -- )  if, ! ;
: do, ( -- dest )  ['] (do) , here ;
: ?do, ( -- dest handle )  do, drop  ['] looping? , if, here swap ;
: loop, ( dest -- )  ['] (loop) , , ;
: +loop, ( dest -- )  ['] (+loop) , , ;
: end-loop, ( -- )  ['] unloop , ;
