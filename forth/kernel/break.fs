\ Ctrl-C. The machine's `(break)` can be jumped to between any two instructions: it empties both
\ stacks and comes here. It is no `throw`, since a `catch` may be half set up.

private

: interrupted ( -- )  ." Interrupted" cr quit ;
