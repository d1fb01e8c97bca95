\ What `forth65 test` loads before each file. It only hands cells to the host, which compares them.
\ `src/workbench/testing.rs` defines `(t-send) ( x tag -- )`, and knows the tags:
\
\   32  a test starts, at this depth       34  the number of cells that came
\   33  a cell                             35  the number that were expected
\
\ They have no names, since each name here takes room in the dictionary of the system under test.

variable (t-depth)

\ Send the cells that the test has left, top first, and then their number under the tag.
: (t-take) ( i*x tag -- )
  >r  depth (t-depth) @ - >r
  begin  depth (t-depth) @ > while  33 (t-send)  repeat  r> r> (t-send) ;

\ Start a test.
: t{ ( -- )  depth dup (t-depth) !  32 (t-send) ;
\ Take the cells that came.
: -> ( i*x -- )  34 (t-take) ;
\ Take the cells that were expected, and end the test.
: }t ( i*x -- )  35 (t-take) ;
\ Skip a heading.
: testing ( "text" -- )  postpone \ ;
