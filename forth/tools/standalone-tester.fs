\ What `forth65 test --standalone` loads after `tester.fs`. Each test becomes a definition, and
\ `(t-main)` runs them in order.

\ A list of the tests: each entry has a link to the next, and an execution token.
variable (t-first)
variable (t-last)  (t-first) (t-last) !

: t{ ( -- xt )  :noname postpone t{ ;
: }t ( xt -- )  postpone }t postpone ;  here (t-last) @ !  here (t-last) !  0 , , ; immediate

: (t-main) ( -- )  (t-first) begin  @ ?dup while  dup >r cell+ @ execute r>  repeat ;
