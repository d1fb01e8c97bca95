\ Headers, and how words are compiled.

\ Have the newest word expanded in place whatever `nc-limit` is, where that keeps its meaning.
: always-native ( -- )  always-native-flag set-native ;
\ Have the newest word always called.
: never-native ( -- )  never-native-flag set-native ;
\ Let `nc-limit` decide whether the newest word is expanded in place.
: allow-native ( -- )  0 set-native ;
