\ Counted strings, and ProDOS paths in them.

private

: lengthen ( addr n -- )  over c@ + swap c! ;
: last-char ( addr1 -- addr2 )  dup c@ + ;
: ends-in-slash? ( addr -- flag )  last-char c@ ascii-bits and [char] / = ;

public

\ Append a character to a counted string.
: cs+ ( addr char -- )  over 1 lengthen  swap last-char c! ;
\ Append the counted string at addr2 to the one at addr1.
: cs+cs ( addr1 addr2 -- )  count >r  over last-char 1+ r@ move  r> lengthen ;
\ Append a slash to a counted string, unless it ends in one.
: cs+/ ( addr -- )  dup ends-in-slash? if drop else [char] / cs+ then ;
\ Cut the last name off a path, leaving the slash before it.
: cs/- ( addr -- )  begin  dup c@ while  dup -1 lengthen  dup ends-in-slash? until then drop ;
\ Copy the counted string at addr1 to addr2.
: csmove ( addr1 addr2 -- )  over c@ 1+ move ;
\ Give the full path of a file in Davex's own directory. The next call reuses the buffer.
: build_local ( addr1 -- addr2 )  xbuild_local shell-with-ay  shell-ay @ ;
