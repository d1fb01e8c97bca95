\ Laying down threads.
\
\   a colon definition   jsr enter        the thread
\   a constant           jsr do-constant  the value
\   `create`             jsr do-create    the data; `does>` changes the `jsr`'s target
\   `create`, built in   jsr do-far       the data's address   jmp action (or: jmp next)
\
\ `does>` lays down a lead-in for that `jsr` to go to:
\
\   (lit) lead-in  (does>)  (;)     lead-in: jsr do-does     the action: jsr enter ...

require throw-codes.fs

threaded-assembly
private

$20 constant jsr-op
$4C constant jmp-op
$60 constant rts-op
3 constant /jsr
\ A cell of a thread up to this is a number, not an address.
255 constant largest-bare-number

: call, ( addr -- )  jsr-op c, , ;

\ Compile a call of xt.
: compile, ( xt -- )  , ;
: name, ( nt -- )  name>int , ;
: literal, ( x -- )  dup largest-bare-number u> if ['] (lit) , then , ;
needs-interpreter compile, name, literal,
: exit, ( -- )  ['] (;) , ;
: counted, ( addr u -- )  ['] (counted) ,  here over 1+ allot place ;
: string, ( addr u -- )  counted, ['] count , ;

\ A thread needs only the xt, so the header is not looked up again at run time.
override : postpone, ( nt -- )  dup name>int swap immediate? 0= if  literal, ['] ,  then  , ;

\ The xt of the open definition, which may have no name.
: own-xt ( -- xt )  unfinished-name @ dup if name>int else drop unfinished @ then ;
: recurse, ( -- )  own-xt , ;

: colon, ( -- )  ['] enter call, ;
: semicolon, ( -- )  exit, ;
: nameless, ( -- xt )  here colon, ;
\ For the assembler. After `;code`, machine code takes the place of the action's `jsr enter`.
: code, ( -- )  ['] do-subroutine call, ;
: does-code, ( -- )  [ /jsr negate ] literal allot code, ;
: end-machine-code, ( -- )  rts-op c, ;
: abandon-code ( -- )  unfinished @ ?dup if unlink-from then ;
: constant, ( x -- )  ['] do-constant call, , ;
: create, ( -- )  ['] do-create call, ;

\ Two cells of data, which the linker fills in.
asm system-bounds
    .word `system end`, `system start`
end-asm

\ Where the words lie that have no body.
: system-span ( -- first end )  ['] system-bounds 2@ ;

\ Give the address after a word's `jsr`. The body of a word that is a `jmp` is the operand.
: near-body ( xt -- addr )
  dup system-span within if not-created-error throw then  dup c@ jmp-op = if 1+ else /jsr + then ;
: far? ( xt -- flag )  dup c@ jsr-op =  swap 1+ @ ['] do-far = and ;

public

\ Give the address of a word's data.
: >body ( xt -- addr )  dup far? if /jsr + @ else near-body then ;

private

: far-action ( xt1 -- xt2 | 0 )  [ /jsr cell+ 1+ ] literal + @  dup ['] next <> and ;
\ The back end's lead-ins jump to their action.
: led-to ( lead-in -- xt )  /jsr +  dup c@ jmp-op = if 1+ @ then ;

\ Give the action of a word made by `create`, or 0 if it has none or is another kind of word.
: >does ( xt1 -- xt2 | 0 )
  dup far? if far-action exit then
  dup c@ jsr-op <> if drop 0 exit then
  1+ @  dup 1+ @ ['] do-does <> if drop 0 exit then
  led-to ;

\ Make the newest word call addr, where `jsr do-does` leads in to an action. The back end puts such
\ an address in place of the xt that the library gives.
: (does>) ( addr -- )
  own-latest name>int  dup c@ jsr-op <> if not-created-error throw then  1+ ! ;
needs-interpreter >body >does (does>)

\ The four cells that come before the lead-in.
4 cells constant /does-thread
: does, ( -- )  here /does-thread + literal, ['] (does>) , exit,  ['] do-does call, colon, ;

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
