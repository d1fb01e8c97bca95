\ The words that Tali Forth 2 has from Liara Forth.

export -rot
export bounds

\ Give zero.
0 constant zero ( -- 0 )  named 0
\ Give one.
1 constant one ( -- 1 )  named 1
\ Give two.
2 constant two ( -- 2 )  named 2

\ Print ud at the right of a field of n columns.
: ud.r ( ud n -- )  >r <# #s #> r> type-right ;
\ Print a double without a sign, and a space.
: ud. ( ud -- )  0 ud.r space ;
\ Ring the terminal's bell.
: emit-bell ( -- )  'bel' emit ;  named bell
\ Convert a string as the interpreter does, to a cell or a double.
: number ( addr u -- n | d )  2dup culprit 2!  number? 0= if undefined-word-error throw then ;
\ Convert a digit in the present base.
: digit? ( char -- u true | char false )  dup digit> dup base @ u< if nip true else drop false then ;

export find-name
export name>int
export int>name
export compile-only

\ Give the header of the newest word.
: latestnt ( -- nt )  latest @ ;
\ Give the execution token of the newest word.
: latestxt ( -- xt )  latest @ name>int ;

private

[defined] always-native-flag [if]
\ Give the newest word one of the two flags about expansion in place, or neither.
: set-inlining ( mask -- )
  own-latest name>flags tuck c@  [ always-native-flag never-native-flag or invert ] literal and
  or swap c! ;
[then]

public

[undefined] nc-limit [if]
\ The variable that limits expansion in place. Without the optimizer it has no effect.
variable nc-limit ( -- addr )  20 nc-limit !
\ The variable that, when true, leaves depth checks out. Without the optimizer it has no effect.
variable strip-underflow ( -- addr )
\ The earlier name of `strip-underflow`.
strip-underflow constant uf-strip ( -- addr )
[then]
