\ Text substitution. An entry holds its room, the length of its text, and the text.

require modules/string/entries.fs

private

variable substitutions
override : unlink-from ( addr -- )  dup substitutions trim-entries  unlink-from ;

\ The buffer that is being filled: its start, its size, and how much has been asked of it.
variable result
variable result-size
variable result-used

: start-result ( addr u -- )  result-size !  result !  0 result-used ! ;
: overflowed? ( -- flag )  result-used @ result-size @ u> ;
: result+ ( addr u -- )
  result @ result-used @ +  swap dup result-used +!  overflowed? if drop 2drop else move then ;

\ Split a string before its first percent sign.
: split-at-% ( addr1 u1 -- addr2 u2 addr1 u3 )  2dup [char] % scan 2swap 2 pick - ;

\ Add what `%name%` stands for, and count it if it was a substitution.
: expand ( n1 addr u -- n2 )
  dup 0= if  drop 1 result+ exit  then
  2dup substitutions find-entry ?dup if  nip nip cell+ dup cell+ swap @ result+ 1+
  else  -1 /string 1+ result+  then ;

: overlap? ( addr1 u1 addr2 u2 -- flag )  2over + 2 pick u> >r  + nip u<  r> and ;

public

\ Make the second string a name that `substitute` replaces with the first.
: replaces ( addr1 u1 addr2 u2 -- )
  2dup substitutions find-entry  dup if  dup @ 4 pick u< 0= and  then
  ?dup if nip nip else
    unfinished @ if -29 throw then
    dup 3 pick + 7 + unused u> if -8 throw then
    substitutions entry,  here over ,  over cell+ allot  here fence !
  then  cell+ 2dup !  cell+ swap move ;

\ Copy a string to a buffer, replacing each %name%. Give how many there were, or -78 if it failed.
: substitute ( addr1 u1 addr2 u2 -- addr2 u3 n )
  2over 2over overlap? if  2swap 2drop drop 0 -78 exit  then
  start-result  0 -rot begin  split-at-% result+  dup while
    2dup 1 /string split-at-%  2 pick while
    >r >r 2swap 2drop rot r> r> expand -rot 1 /string
  repeat  2drop 2drop 2dup result+  then  2drop
  result @ swap  overflowed? if drop 0 -78 else result-used @ swap then ;

\ Copy a string with each percent sign doubled.
: unescape ( addr1 u1 addr2 -- addr2 u2 )
  -1 start-result  bounds ?do  i 1 result+  i c@ [char] % = if i 1 result+ then  loop
  result @ result-used @ ;
