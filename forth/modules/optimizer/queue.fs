\ The queue of tokens, and turning it into code.
\
\ The generator may look ahead in the queue, so it sees how a result is used, how far a branch goes
\ and what a loop holds. It supplies `generators`, `start-generating`, `make-way` and `settle`.
\
\   | token | token | its cell | token | ... | end-token, once it is drained
\   ^ queue ^ cursor                         ^ queued

private

256 reserve queue
\ The bytes of a token that has a cell.
3 constant /long-token
\ With more bytes than this, the queue is drained before it takes another token.
248 constant queue-limit
variable queued
\ How many literals end the queue.
variable literals
\ Whether `here` has to wait for the generator.
variable unflushed

\ Whether the queue holds the whole definition, with no branch.
variable straight
\ Whether the definition may reach below its own return address.
variable tainted
\ Counts all that may run another loop: calls, loops, and code that is not ours.
variable calls

\ The offset of the next token to generate.
variable cursor
\ The record of the loop that `i` means, or 0.
variable this-loop
\ Short branches are a guess. The generator sets `too-far` if one fails, and starts again.
variable long-branches
variable too-far

: next-token ( -- token )  queue cursor @ + c@ ;
: next-operand ( -- x )  queue 1+ cursor @ + @ ;
\ The token after a next one that has an operand.
: later-token ( -- token )  queue /long-token + cursor @ + c@ ;
\ The tokens below `exit-token` have a cell.
: skip-token ( -- )  next-token exit-token < 2 and 1+ cursor +! ;

\ A generator takes its token's operand, if there is one.
: generate-next ( -- )
  make-way  next-token dup exit-token < if next-operand swap then  skip-token
  cells generators + @ execute ;

: generate-all ( -- )  begin next-token while generate-next repeat  settle ;

: generate-queue ( long? -- )
  long-branches !  0 too-far !  0 cursor !  start-generating generate-all ;

\ Turn the queue into code: with short branches, or if one fails, again with long ones.
: drain ( -- )
  0 unflushed !  end-token queue queued @ + c!
  this-loop @ >r  dp @ >r  false generate-queue
  r> r> too-far @ if  this-loop ! dp !  true generate-queue  else 2drop then
  0 queued !  0 literals !  0 straight !  1 calls +! ;

\ Append a token and the cell after it, and move on by size bytes.
: enqueue ( x token size -- )
  queued @ queue-limit > if  >r >r >r drain r> r> r>  then
  >r  queue queued @ + tuck c! 1+ !  r> queued +!  -1 unflushed ! ;

: plain, ( token -- )  dup 1 enqueue  0 literals ! ;
: step, ( x token -- )  /long-token enqueue  0 literals ! ;

override : literal, ( x -- )  literal-token /long-token enqueue  1 literals +! ;

: last-literal ( -- x )  queue 2 - queued @ + @ ;
: take-literal ( -- x )  last-literal  [ /long-token negate ] literal queued +!  -1 literals +! ;

\ Whoever asks for `here` may lay down code of their own.
: flush-code ( -- )  drain  -1 tainted ! ;
override : here ( -- addr )  unflushed @ if flush-code then  dp @ ;
