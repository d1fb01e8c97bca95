\ Laying down code, as plain calls. The optimizer overrides most of this.
\ The CPU supplies `load,`, which lays down `/load` bytes, and `pushed`, which reads them.
\
\   a constant   load x  jmp push
\   `create`     load addr  jsr push-body  rts (or: jmp action)

private

$20 constant jsr-op
$4C constant jmp-op
$60 constant rts-op

\ The header of the code that is being laid down.
variable code-name

: absolute, ( addr opcode -- )  c, , ;
: call, ( addr -- )  jsr-op absolute, ;
: mark-end ( -- )  here 1- code-name @ name>end ! ;
: own-code ( -- )  unfinished-name @ code-name ! ;

\ Compile a call of xt.
: compile, ( xt -- )  call, ;
: name, ( nt -- )  name>int call, ;
: literal, ( x -- )  load, ['] push call, ;
needs-interpreter compile, name, literal,
: exit, ( -- )  rts-op c, ;
: recurse, ( -- )  ['] ?nesting call,  code-name @ name, ;

: start-code ( -- )  ;
: end-code, ( -- )  exit, mark-end ;
: abandon-code ( -- )  ;
: colon, ( -- )  own-code start-code ;
: semicolon, ( -- )  end-code, ;
: nameless, ( -- xt )  0 0 bare-header, code-name !  here start-code ;

: constant, ( x -- )  own-code  load, ['] push jmp-op absolute,  mark-end ;
: create, ( -- )
  own-code  here [ /load 6 + ] literal + load,  ['] push-body call,  rts-op c, mark-end 0 , ;

: created? ( xt -- flag )  dup c@ $A9 =  swap [ /load 1+ ] literal + @ ['] push-body = and ;
: ?created ( xt -- xt )  dup created? 0= if -31 throw then ;
: created-exit ( xt -- addr )  [ /load 3 + ] literal + ;

public

\ Give the data space address of a word made by `create`.
: >body ( xt -- addr )  ?created pushed ;

private

\ Give the action of a word made by `create`, or 0 if it has none or is another kind of word.
: >does ( xt1 -- xt2 | 0 )
  dup created? swap created-exit tuck c@ jmp-op = and swap 1+ @ and ;

\ Make xt the action of the newest word.
: (does>) ( xt -- )
  own-latest dup name>int ?created created-exit  dup 2 + rot name>end !  jmp-op over c! 1+ ! ;
needs-interpreter >body >does (does>)

: does, ( -- )  ['] (does-next) compile, end-code, nameless, drop ;

: string, ( addr u -- )  ['] (string) call,  dup , bytes, ;

\ A forward jump's handle is its operand.
: again, ( dest -- )  jmp-op absolute, ;
: ahead, ( -- handle )  0 again, here 2 - ;
: then, ( handle -- )  here swap ! ;
: begin, ( -- dest )  here ;
\ Call xt, then skip the jump that follows on a branch's condition.
: test, ( xt opcode -- )  swap call, c, 3 c, ;
: flag-test, ( -- )  ['] pop-flag $D0 test, ;
: if, ( -- handle )  flag-test, ahead, ;
: until, ( dest -- )  flag-test, again, ;
: do, ( -- dest )  ['] need2 call,  ['] (do) call, here ;
: ?do, ( -- dest handle )  do, drop  $0370 , ahead, here swap ;
: loop, ( dest -- )  ['] (loop) $70 test, again, ;
: +loop, ( dest -- )  ['] need1 call,  ['] (+loop) $70 test, again, ;
: end-loop, ( -- )  postpone unloop ;

\ Whether a word starts by checking for overflow, as most of the system's do.
: checks-room? ( xt -- flag )
  dup c@ jsr-op = swap 1+ @
  dup ['] need6 ['] underflow within  swap ['] enter6 ['] enter within  or and ;
