\ Laying down code, as plain calls. The optimizer overrides most of this.
\
\   a constant   lda #low  ldy #high  jmp push
\   `create`     lda #low  ldy #high  jsr push-body  rts (or: jmp action)

private

$20 constant jsr-op
$4C constant jmp-op
$60 constant rts-op

\ The header of the code that is being laid down.
variable code-name

: absolute, ( addr opcode -- )  c, , ;
: call, ( addr -- )  jsr-op absolute, ;
\ Load A and Y with x.
: load, ( x -- )  $A9 c, dup c,  $A0 c, 8 rshift c, ;
: mark-end ( -- )  here 1- code-name @ name>end ! ;
: own-code ( -- )  unfinished-name @ code-name ! ;

\ Compile a call of xt.
: compile, ( xt -- )  call, ;
: name, ( nt -- )  name>int call, ;
: literal, ( x -- )  load, ['] push call, ;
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
  own-code  here 10 + load,  ['] push-body call,  rts-op c, mark-end 0 , ;

: created? ( xt -- flag )  dup c@ $A9 =  swap 5 + @ ['] push-body = and ;
: ?created ( xt -- xt )  dup created? 0= if -31 throw then ;
\ The value that a constant or a `create`d word pushes.
: pushed ( xt -- x )  dup 1+ c@ swap 3 + c@ 8 lshift or ;

public

\ Give the data space address of a word made by `create`.
: >body ( xt -- addr )  ?created pushed ;

private

\ Give the action of a word made by `create`, or 0 if it has none or is another kind of word.
: >does ( xt1 -- xt2 | 0 )  dup created? over 7 + c@ jmp-op = and swap 8 + @ and ;

\ Make xt the action of the newest word.
: (does>) ( xt -- )
  own-latest dup name>int ?created  dup 9 + rot name>end !  7 + jmp-op over c! 1+ ! ;

\ The action follows the call of this, an `rts` and a header.
asm (does-next)
    jsr `r@`
    lda #10
    jsr `add-a`
    jmp `(does>)`
end-asm

: does, ( -- )  ['] (does-next) compile, end-code, nameless, drop ;

\ Give the string that follows the call, after its length, and go on past it.
asm (string)
    pla
    ply
    jsr `push-ay`
    jsr `1+`
    jsr dup
    jsr `@`
    jsr `2dup`
    jsr `+`
    jsr `1+`
    lda 1,x
    pha
    lda 0,x
    pha
    inx
    inx
    inx
    inx
    lda #2
    jsr `add-a`
    dex
    dex
    jmp need0
end-asm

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
