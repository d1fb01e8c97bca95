also tetris
: go ( -- )  0 polls !  tt  ." lines " levels ?  ." pieces " pieces ? ;
previous
