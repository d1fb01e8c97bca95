\ The cursor of an ANSI terminal. A driver for another kind of screen defines these words itself.

export key?

[undefined] at-xy [if]

private

: control-sequence ( -- )  'esc' emit [char] [ emit ;
\ A terminal counts rows and columns from 1, in decimal.
: .parameter ( u -- )  base @ swap decimal 1+ 0 d>text type base ! ;

public

\ Move the cursor to a column and a row, which count from 0.
: at-xy ( u1 u2 -- )  control-sequence .parameter [char] ; emit .parameter [char] H emit ;
\ Clear the screen, and move the cursor to its top left.
: page ( -- )  control-sequence ." 2J" 0 0 at-xy ;

[else]

export at-xy
export page

[then]
