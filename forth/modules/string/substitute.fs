\ Text substitution. After its name, an entry has a slot for the text:
\
\   | room | length | text, and what is left of the room |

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
\ Append a string, or only count it if the buffer has overflowed.
: result+ ( addr u -- )
  result @ result-used @ +  swap dup result-used +!  overflowed? if drop 2drop else move then ;

\ Split a string before its first percent sign.
: split-at-% ( addr1 u1 -- addr2 u2 addr1 u3 )  2dup [char] % scan 2swap 2 pick - ;

: slot-text ( slot -- addr u )  cell+ dup cell+ swap @ ;
: slot-text! ( addr u slot -- )  cell+ 2dup !  cell+ swap move ;
: with-percents ( addr1 u1 -- addr2 u2 )  -1 /string 1+ ;

\ Add what `%name%` stands for, and count it if it was a substitution. With no name, addr is that of
\ the second percent sign.
: expand ( n1 addr u -- n2 )
  dup 0= if  drop 1 result+ exit  then
  2dup substitutions find-entry ?dup if  nip nip slot-text result+ 1+
  else  with-percents result+  then ;

\ The string starts with a percent sign. Give the rest from the next one on, and the name between.
: split-name ( addr1 u1 -- addr2 u2 addr3 u3 )  1 /string split-at-% ;

\ Put a string into the result, and count its substitutions. A lone percent sign stays as it is.
: expand-all ( addr u -- n )
  0 -rot begin  split-at-% result+  dup while
    2dup split-name  2 pick while
    >r >r 2swap 2drop rot r> r> expand -rot 1 /string
  repeat  2drop 2drop 2dup result+  then  2drop ;

: overlap? ( addr1 u1 addr2 u2 -- flag )  2over + 2 pick u> >r  + nip u<  r> and ;

\ The bytes of an entry's link, count, room and length.
7 constant /entry-overhead

\ Give the slot of a name if it has room for u1 characters.
: roomy-slot ( u1 addr u2 -- u1 addr u2 slot | u1 addr u2 0 )
  2dup substitutions find-entry  dup if  dup @ 4 pick u< 0= and  then ;

\ Make an entry for a name, with room for u1 characters.
: new-slot ( u1 addr u2 -- u1 slot )
  unfinished @ if compiler-nesting-error throw then
  dup 3 pick + /entry-overhead + unused u> if dictionary-full-error throw then
  substitutions entry,  here over ,  over cell+ allot  here fence ! ;

public

\ Make the second string a name that `substitute` replaces with the first.
: replaces ( addr1 u1 addr2 u2 -- )  roomy-slot ?dup if nip nip else new-slot then  slot-text! ;

\ Copy a string to a buffer, replacing each %name%. Give how many there were, or -78 if it failed.
: substitute ( addr1 u1 addr2 u2 -- addr2 u3 n )
  2over 2over overlap? if  2swap 2drop drop 0 substitute-error exit  then
  start-result expand-all
  result @ swap  overflowed? if drop 0 substitute-error else result-used @ swap then ;

\ Copy a string with each percent sign doubled.
: unescape ( addr1 u1 addr2 -- addr2 u2 )
  -1 start-result  bounds ?do  i 1 result+  i c@ [char] % = if i 1 result+ then  loop
  result @ result-used @ ;
