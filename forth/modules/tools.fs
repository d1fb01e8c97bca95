\ Programming tools.

needs core-ext

include modules/tools/inspect.fs
include modules/tools/history.fs
