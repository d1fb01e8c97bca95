\ Control structures. An open one is two cells on the data stack: the machine's handle, and a tag.
\
\ The handle of a forward jump is the address of a cell that is ours until the jump is resolved,
\ so jumps to one place, such as a loop's `leave`s, are kept as a chain.

private

\ Their low bytes are for `open-loops.fs`, to which $C0 means that no path is to be joined.
$C500 constant orig-tag
$C6C0 constant dest-tag
$C700 constant do-tag
$C800 constant case-tag

: opened ( tag -- tag )  1 open-structures +! ;
: ?structure ( handle tag -- handle tag )  depth 2 < if mismatch then ;
: other-tag? ( tag1 tag2 -- x )  xor ;
: closed ( handle tag1 tag2 -- handle )
  >r ?structure r> other-tag?  open-structures c@ 0= or if mismatch then  -1 open-structures +! ;
: >orig ( handle -- orig )  orig-tag opened ;
: orig> ( orig -- handle )  orig-tag closed ;
: dest> ( dest -- handle )  dest-tag closed ;

: chained ( chain1 handle -- chain2 )  tuck ! ;
: resolve-chain ( chain -- )  begin ?dup while  dup @ swap then,  repeat ;

\ Compile a jump to the matching `then`.
: ahead ( -- orig )  ahead, >orig ; immediate compile-only
\ Compile a jump back to the matching `begin`.
: again ( dest -- )  dest> again, ; immediate compile-only

public

\ Compile a test that skips to the matching `else` or `then` on a false flag.
: if ( -- orig )  if, >orig ; immediate compile-only
\ End an `if`.
: then ( orig -- )  orig> then, ; immediate compile-only
\ Start what an `if` does on a false flag.
: else ( orig1 -- orig2 )  orig> >r postpone ahead r> then, ; immediate compile-only
\ Start a loop that `until`, `again` or `repeat` ends.
: begin ( -- dest )  begin, dest-tag opened ; immediate compile-only
\ Compile a test that goes back to `begin` on a false flag.
: until ( dest -- )  dest> until, ; immediate compile-only
\ Compile a test that leaves a `begin` loop on a false flag.
: while ( dest -- orig dest )  dest> >r postpone if r> dest-tag opened ; immediate compile-only
\ End a loop of `begin` and `while`.
: repeat ( orig dest -- )  postpone again postpone then ; immediate compile-only

private

\ A counted loop keeps the outer loop's chain below its two cells.
: >do ( handle chain -- do-sys )  leaves @ swap leaves ! swap do-tag opened ;
: end-loop ( outer-chain -- )  leaves @ resolve-chain  leaves !  end-loop, ;

\ Start a counted loop that is skipped if limit and start are equal.
: ?do ( -- do-sys )  ?do, 0 swap chained >do ; immediate compile-only

public

\ Start a counted loop, which takes a limit and a start.
: do ( -- do-sys )  do, 0 >do ; immediate compile-only
\ End a counted loop that steps by one.
: loop ( do-sys -- )  do-tag closed loop, end-loop ; immediate compile-only
\ End a counted loop that takes its step from the stack.
: +loop ( do-sys -- )  do-tag closed +loop, end-loop ; immediate compile-only
\ Compile a jump out of the innermost counted loop.
: leave ( -- )
  leaves @ dup outside-loops = if mismatch then  ahead, chained leaves ! ; immediate compile-only
