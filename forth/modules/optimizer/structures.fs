\ Branches and loops. Each has a record, taken from the top of free data space until `;`.
\
\   +0  a forward jump: the kernel's chain. A loop: `calls` as the loop began
\   +2  the address of the jump's operand, or of the place to go back to
\   +4  the loop that is open there, or around this one
\   +6  a forward jump: where its `then` is in the queue, if it is there yet. A loop: the facts below
\   +8  the generator's own, up to its `/record`

private

variable record-bytes

: >address ( record -- addr )  2 + ;
: >outer ( record -- addr )  4 + ;
: >facts ( record -- addr )  6 + ;

\ Known once the loop's end is in the queue: it steps by one; it runs no other loop.
1 constant counts-up
2 constant is-leaf

\ Take u bytes from the top of free data space.
: borrow ( u -- addr )
  dictionary-end @ over -  dup dp @ u< if dictionary-full-error throw then
  dup dictionary-end !  swap record-bytes +! ;

: new-record ( -- record )  /record borrow  0 over >facts ! ;

: free-records ( -- )  record-bytes @ dictionary-end +!  0 record-bytes ! ;

\ Return stack use that spans a branch is beyond our counting.
: branched ( -- )  0 straight !  return-cells @ if -1 tainted ! then ;
: control, ( x token -- )  step, branched ;
: opening, ( token -- record )  new-record tuck swap control, ;

override : exit, ( -- )  exit-token plain, branched ;
override : recurse, ( -- )  code-name @ name>int recurse-token step,  0 straight !  1 calls +! ;

override : ahead, ( -- handle )  ahead-token opening, ;
override : if, ( -- handle )  if-token opening, ;
override : then, ( handle -- )  dup then-token control,  queued @ swap >facts ! ;
override : begin, ( -- dest )  begin-token opening, ;
override : again, ( dest -- )  again-token control, ;
override : until, ( dest -- )  until-token control, ;

: loop-start, ( record -- record )  dup begin-token control,  1 calls +!  calls @ over ! ;
override : do, ( -- dest )  do-token opening, loop-start, ;
override : ?do, ( -- dest handle )  do-token opening,  ?do-token opening,  swap loop-start, swap ;

\ The loop that `end-loop,` closes.
variable ending-loop

\ Give `is-leaf` if `calls` has stood still since the loop began, or else 0.
: leaf-fact ( record -- facts )  @ calls @ = is-leaf and ;

: loop-end, ( record token facts -- )
  >r  over ending-loop !  over >r control,  r> dup leaf-fact  r> or swap >facts ! ;

override : loop, ( dest -- )  loop-token counts-up loop-end, ;
override : +loop, ( dest -- )  +loop-token 0 loop-end, ;
override : end-loop, ( -- )  ending-loop @ end-loop-token control, ;

create loop-messages
  missing-loop-error message: Not within enough counted loops
end-messages

override : error-text ( code -- addr u )  loop-messages message? 0= if error-text then ;
