\ Edits text on the heap, for string.fs. The loops and assertions are those of the folder `compat`.

variable text
variable mirrored

: show ( addr -- )  [char] < emit  $@ type  [char] > emit cr ;
: prepend-word ( addr u -- )  s" /" mirrored 0 $ins  mirrored 0 $ins ;
: count-down ( n -- )  0 swap -do  i [char] 0 + pad c!  pad 1 text $+!  2 -loop ;
: letters ( -- u )  0  text $@ over + swap u+do  i c@ bl <> -  loop ;

: go ( -- )
  s" stack of plates" text $!  text show
  s" tall " text 0 $ins  s"  and saucers " text $+!  text show
  text 11 3 $del  9 count-down  text show
  assert( text $@len letters > )  letters . cr
  s" " mirrored $!  text bl ['] prepend-word $iter  mirrored show
  text $off  mirrored $off  text @ . ;
