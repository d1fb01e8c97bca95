\ The line editor `ed:` and the block editor.

needs block search

include modules/editor/lines.fs
include modules/editor/screens.fs
