\ The String word set and its extension.

needs core-ext

require modules/string/basics.fs
include modules/string/substitute.fs
