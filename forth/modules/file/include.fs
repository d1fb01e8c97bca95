\ Files as input. All share one line buffer, so an outer file's line is read again after an inner one.

require modules/string/entries.fs

private

/tib 1+ reserve line-text
\ The file whose line that is, or 0, and where in it the line starts.
variable line-file
create line-start  4 allot

: in-file? ( -- flag )  source-id 0> ;

\ Read the next line into `line-text`. It may take one character too many, so that a long line shows.
: fetch-line ( fileid -- u flag )
  dup line-file !  dup file-position throw line-start 2!
  line-text /tib 1+ rot read-line throw ;

override : refill ( -- flag )
  in-file? 0= if  refill exit  then
  0 culprit !  source-id fetch-line  over /tib u> if long-string-error throw then
  line-text rot set-source ;
override : input-place ( -- x1 x2 )  in-file? if line-start 2@ else input-place then ;
override : seek-input ( x1 x2 -- flag )
  in-file? if  source-id reposition-file 0= dup if drop refill then  else seek-input then ;

: interpret-stored ( i*x fileid -- j*x )
  line-text 0 rot ['] interpret-lines with-source ;

\ Bring back the line that starts at ud in an outer file, unless fileid is 0.
: fetch-line-again ( ud fileid -- )
  dup line-file !  ?dup if  dup >r reposition-file throw  r> fetch-line  then 2drop ;

\ Close a file, and give the code that its words threw, or else the ior of closing.
: close-after ( code1 fileid -- code2 )  close-file over if drop else nip then ;

public

\ Interpret an open file from its present position, and close it.
: include-file ( i*x fileid -- j*x )
  line-start 2@ >r >r  line-file @ >r
  dup >r  ['] interpret-stored nested keep-culprit  r> close-after
  r> r> r> rot fetch-line-again  throw ;

private

\ The files that have been read, for `required`.
variable stored-names
override : unlink-from ( addr -- )  dup stored-names trim-entries  unlink-from ;

\ Within a definition there is nowhere to put the name.
: note-stored ( addr u known? -- )
  unfinished @ or if 2drop else  stored-names entry,  here fence !  then ;

override : include-stored ( i*x addr u flag -- j*x )
  >r 2dup stored-names find-entry  dup r> and if  drop 2drop exit  then
  >r 2dup r/o open-file throw -rot  r> note-stored  include-file ;
