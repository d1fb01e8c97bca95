\ Keyboard events. An ANSI terminal sends a special key as an escape sequence, and its event is
\ $100, plus the number that the sequence has or its letter stands for, plus the masks.

\ The event of the Home key.
$101 constant k-home ( -- u )
\ The event of the Insert key.
$102 constant k-insert ( -- u )
\ The event of the Delete key.
$103 constant k-delete ( -- u )
\ The event of the End key.
$104 constant k-end ( -- u )
\ The event of the Page Up key.
$105 constant k-prior ( -- u )
\ The event of the Page Down key.
$106 constant k-next ( -- u )
\ The event of the F1 key.
$10B constant k-f1 ( -- u )
\ The event of the F2 key.
$10C constant k-f2 ( -- u )
\ The event of the F3 key.
$10D constant k-f3 ( -- u )
\ The event of the F4 key.
$10E constant k-f4 ( -- u )
\ The event of the F5 key.
$10F constant k-f5 ( -- u )
\ The event of the F6 key.
$111 constant k-f6 ( -- u )
\ The event of the F7 key.
$112 constant k-f7 ( -- u )
\ The event of the F8 key.
$113 constant k-f8 ( -- u )
\ The event of the F9 key.
$114 constant k-f9 ( -- u )
\ The event of the F10 key.
$115 constant k-f10 ( -- u )
\ The event of the F11 key.
$117 constant k-f11 ( -- u )
\ The event of the F12 key.
$118 constant k-f12 ( -- u )
\ The event of the up arrow.
$141 constant k-up ( -- u )
\ The event of the down arrow.
$142 constant k-down ( -- u )
\ The event of the right arrow.
$143 constant k-right ( -- u )
\ The event of the left arrow.
$144 constant k-left ( -- u )
\ What the Shift key adds to the event of a special key.
$200 constant k-shift-mask ( -- u )
\ What the Alt key adds to the event of a special key.
$400 constant k-alt-mask ( -- u )
\ What the Ctrl key adds to the event of a special key.
$800 constant k-ctrl-mask ( -- u )

private

$100 constant special-key-bit
\ The milliseconds that a terminal may take between the bytes of a sequence.
30 constant sequence-gap

: key-soon? ( -- flag )  sequence-gap begin  key? 0= over and while  1 ms 1-  repeat  0= 0= ;

\ Read a decimal number, and the character after it.
: key-number ( -- u char )  0 begin  key dup digit> dup 10 u< while  nip swap 10 * +  repeat drop ;

\ H is Home, F is End, and P to S are F1 to F4. An arrow's number is its letter.
: letter>number ( char -- u )
  dup [char] H = if  drop [ k-home special-key-bit - ] literal exit  then
  dup [char] F = if  drop [ k-end special-key-bit - ] literal exit  then
  dup [char] P - 4 u< if  [char] P - [ k-f1 special-key-bit - ] literal +  then ;

\ The number after a semicolon is one more than the bits for Shift, Alt and Ctrl.
: modifiers>masks ( u -- masks )  1- 7 and 9 lshift ;

\ Read what follows `ESC [` or `ESC O`, such as `A`, `15~` or `1;5A`, and give its event.
: read-sequence ( -- u )
  key-number dup [char] ; = if  drop key-number swap modifiers>masks  else 0 then  >r
  dup [char] ~ = if drop else nip letter>number then  special-key-bit or r> or ;

: starts-sequence? ( char -- char flag )  dup [char] [ = over [char] O = or ;

public

\ Test whether a keyboard event is waiting.
: ekey? ( -- flag )  key? ;
\ Wait for a keyboard event: a character, or a special key.
: ekey ( -- x )
  key dup 'esc' = if  key-soon? if
    key starts-sequence? if  2drop read-sequence  else held-key ! then
  then then ;
\ Tell whether an event is a character.
: ekey>char ( x -- x flag )  dup special-key-bit u< ;
\ Tell whether an event is a special key.
: ekey>fkey ( x -- x flag )  ekey>char 0= ;
\ Test whether `emit` can go ahead, which it always can.
: emit? ( -- flag )  true ;
