\ Laying down code, as plain calls. The optimizer overrides most of this.
\ The CPU supplies `load,`, which lays down `/load` bytes, and `pushed`, which reads them.
\
\   a constant   load x  jmp push
\   `create`     load addr  jsr push-body  rts and two spare bytes (or: jmp action)  the body
\   `if`         jsr pop-flag  bne past  jmp then
\   `loop`       jsr (loop)  bvs past  jmp start

require throw-codes.fs

private

$20 constant jsr-op
$4C constant jmp-op
$60 constant rts-op
$A9 constant lda-immediate-op
\ The branches that skip a jump: `bne` and `bvs`.
$D0 constant skip-if-nonzero
$70 constant skip-if-overflow

\ The bytes of a `jmp` or a `jsr`.
3 constant /jump

\ The header of the code that is being laid down.
variable code-name

: absolute, ( addr opcode -- )  c, , ;
: call, ( addr -- )  jsr-op absolute, ;
\ Record that the newest byte is the code's last.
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

\ The bytes from the xt of a word made by `create` to its `rts`, and to its body.
/load /jump + constant created-exit-offset
created-exit-offset /jump + constant created-body-offset

: create, ( -- )
  own-code  here created-body-offset + load,  ['] push-body call,  rts-op c, mark-end 0 , ;

: created? ( xt -- flag )
  dup c@ lda-immediate-op =  swap [ /load 1+ ] literal + @ ['] push-body = and ;
: ?created ( xt -- xt )  dup created? 0= if not-created-error throw then ;
: created-exit ( xt -- addr )  created-exit-offset + ;

public

\ Give the data space address of a word made by `create`.
: >body ( xt -- addr )  ?created pushed ;

private

\ Give the action of a word made by `create`, or 0 if it has none or is another kind of word.
: >does ( xt1 -- xt2 | 0 )
  dup created? swap created-exit tuck c@ jmp-op = and swap 1+ @ and ;

\ Make xt the action of the newest word.
: (does>) ( xt -- )
  own-latest dup name>int ?created created-exit         \ xt nt exit
  dup 2 + rot name>end !  jmp-op over c! 1+ ! ;
needs-interpreter >body >does (does>)

\ End the defining word, and start the action as a word of its own with no name.
: does, ( -- )  ['] (does-next) compile, end-code, nameless, drop ;

: string, ( addr u -- )  ['] (string) call,  dup , bytes, ;

\ A forward jump's handle is its operand.
: again, ( dest -- )  jmp-op absolute, ;
: ahead, ( -- handle )  0 again, here 2 - ;
: then, ( handle -- )  here swap ! ;
: begin, ( -- dest )  here ;
\ Call xt, then skip the jump that follows on a branch's condition.
: test, ( xt opcode -- )  swap call, c, /jump c, ;
: flag-test, ( -- )  ['] pop-flag skip-if-nonzero test, ;
: if, ( -- handle )  flag-test, ahead, ;
: until, ( dest -- )  flag-test, again, ;
: do, ( -- dest )  ['] need2 call,  ['] (do) call, here ;
\ `(do)` has set V unless the loop is empty.
: ?do, ( -- dest handle )
  do, drop  [ /jump 8 lshift skip-if-overflow or ] literal ,  ahead, here swap ;
: loop, ( dest -- )  ['] (loop) skip-if-overflow test, again, ;
: +loop, ( dest -- )  ['] need1 call,  ['] (+loop) skip-if-overflow test, again, ;
: end-loop, ( -- )  ['] unloop call, ;

[cpu] 65c02 [module] optimizer and 0= [if]
  include kernel/open-loops.fs
  : first-called ( xt1 -- xt2 )  1+ @ ;
  override : compile, ( xt -- )  in-loop? if dup count-word then call, ;
  override : name, ( nt -- )  name>int compile, ;
[then]

\ Whether addr is one of the entries `needN`, or one of `enterN`.
: depth-check? ( addr -- flag )
  dup ['] need6 ['] underflow within  swap ['] enter6 ['] enter within  or ;

\ Whether a word starts by checking for overflow, as most of the system's do.
: checks-room? ( xt -- flag )  dup c@ jsr-op =  swap 1+ @ depth-check? and ;
