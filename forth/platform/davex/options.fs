\ Where this system's implementation-defined options differ from the other machines'.

private

\ An open control structure is one cell, an address.
-1 constant untagged-structures
override : orig-tag ( -- )  ;
override : dest-tag ( -- )  ;
override : do-tag ( -- )  ;
override : case-tag ( -- )  ;
override : opened ( -- )  1 open-structures +! ;
override : closed ( -- )  open-structures c@ 0= if control-mismatch-error throw then  -1 open-structures +! ;
\ With no tags, a stray cell shows only by lying outside the definition.
: ?inside ( addr -- addr )  dup unfinished @ here 1+ within 0= if control-mismatch-error throw then ;
override : dest> ( dest -- handle )  closed ?inside ;
\ Only an unresolved jump's operand is 0.
override : orig> ( orig -- handle )  closed ?inside  dup @ if control-mismatch-error throw then ;
\ A counted loop starts after the `(do)` of `do`, or after the test and jump that `?do` adds.
: uncounted? ( dest -- dest flag )  dup 2 - @ ['] (do) <>  over 6 - @ ['] looping? <> and ;
: ?counted ( dest -- dest )  ?inside uncounted? if control-mismatch-error throw then ;
override : loop, ( dest -- )  ?counted loop, ;
override : +loop, ( dest -- )  ?counted +loop, ;

\ `state` is 1 while compiling, and 2 after `does>`, from where the word can be found.
variable after-does
override : ] ( -- )  after-does @ 1+ state ! ;
override : start-definition ( -- )  start-definition  0 after-does ! ;
override : does, ( -- )
  does,  1 after-does !  state @ if ] then  unfinished-name @ if latest @ link-name then ;

\ A board file that finds the dictionary more room also gets names as long as the standard asks.
stock-room? [if]  override 16 constant longest-name  [then]

override : note-redefinition ( addr u -- )  2drop ;

\ `word-buffer` also holds the count.
34 constant longest-parsed-word
override : word ( char "text" -- addr )
  dup skip-delimiters parse  dup longest-parsed-word u> if long-string-error throw then  word-buffer place  word-buffer ;

\ Digits from 36 on are the lower-case letters, which then differ from the capitals.
char a char Z - 1- constant gap-between-cases
override : >digit ( u -- char )  dup 35 > gap-between-cases and swap >digit + ;
: lower-case-digit? ( char -- flag )  [ char a 1- ] literal >  base @ 35 > and ;
override : digit> ( char -- u )  dup digit>  swap lower-case-digit? 26 and + ;

\ The pictured string moves with `here`, so one that was begun elsewhere has no room.
override : hold ( char -- )  held @ 1- hold-start hold-end within 0= if hold-overflow-error throw then  hold ;
