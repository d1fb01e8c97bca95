\ Headers, and how words are compiled.

\ Have the newest word expanded in place whatever `nc-limit` is, where that keeps its meaning.
: always-native ( -- )  always-native-flag set-inlining ;
\ Have the newest word always called.
: never-native ( -- )  never-native-flag set-inlining ;
\ Let `nc-limit` decide whether the newest word is expanded in place.
: allow-native ( -- )  0 set-inlining ;
