\ The File-Access word set and its extension, on top of the board's driver; see docs/storage.md.

needs core-ext
after block

require modules/block/no-storage.fs
[undefined] open-file [if] include modules/file/no-driver.fs [then]
include modules/file/access.fs
include modules/file/include.fs
