\ The Block word set and its extension, with a RAM drive.

needs core-ext

require modules/block/no-storage.fs
include modules/block/buffer.fs
include modules/block/load.fs
include modules/block/ram-drive.fs
