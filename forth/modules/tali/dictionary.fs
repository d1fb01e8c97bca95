\ Headers, and how words are compiled.

export find-name
export name>int
export int>name
export compile-only

\ Give the header of the newest word.
: latestnt ( -- nt )  latest @ ;
\ Give the execution token of the newest word.
: latestxt ( -- xt )  latest @ name>int ;

private

: set-native ( mask -- )
  own-latest name>flags tuck c@  [ always-native-flag never-native-flag or invert ] literal and
  or swap c! ;

public

\ Have the newest word expanded in place whatever `nc-limit` is, where that keeps its meaning.
: always-native ( -- )  always-native-flag set-native ;
\ Have the newest word always called.
: never-native ( -- )  never-native-flag set-native ;
\ Let `nc-limit` decide whether the newest word is expanded in place.
: allow-native ( -- )  0 set-native ;

[undefined] nc-limit [if]
\ The variable that limits expansion in place. Without the optimizer it has no effect.
variable nc-limit ( -- addr )  20 nc-limit !
\ The variable that, when true, leaves depth checks out. Without the optimizer it has no effect.
variable strip-underflow ( -- addr )
\ The earlier name of `strip-underflow`.
strip-underflow constant uf-strip ( -- addr )
[then]
