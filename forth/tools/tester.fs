\ What `forth65 test` loads before each file. It only hands cells to the host, which compares them.
\ `src/workbench/test/mod.rs` defines `(t-send) ( x tag -- )`, and puts the number of each tag in the
\ place of its name in angle brackets: constants would take from the dictionary.
\
\   start  a test starts, at this depth       came      the number of cells that came
\   cell   a cell                             expected  the number that were expected

variable (t-depth)

\ Send the cells that the test has left, top first, and then their number under the tag.
: (t-take) ( i*x tag -- )
  >r  depth (t-depth) @ - >r
  begin  depth (t-depth) @ > while  <cell> (t-send)  repeat  r> r> (t-send) ;

\ Start a test.
: t{ ( -- )  depth dup (t-depth) !  <start> (t-send) ;
\ Take the cells that came.
: -> ( i*x -- )  <came> (t-take) ;
\ Take the cells that were expected, and end the test.
: }t ( i*x -- )  <expected> (t-take) ;
\ Skip a heading.
: testing ( "text" -- )  postpone \ ;
