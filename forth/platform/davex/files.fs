\ Where ProDOS gets its buffers for files.

private

[module] file [if]

stock-room? [if]
  2 constant #files
  : file-buffer ( n -- addr )  10 lshift fbuff + ;
[else]
  5 constant #files
  \ The 255 spare bytes let the first buffer start on a page.
  #files 1024 * 255 + reserve file-buffers
  : file-buffer ( n -- addr )  10 lshift file-buffers + 255 + -256 and ;
[then]

include platform/prodos/files.fs

[else]

fbuff2 constant source-buffer
include platform/prodos/source-file.fs

[then]
