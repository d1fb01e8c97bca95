\ Looking at the stack, memory and the dictionary.

\ Print the depth and the cells of the data stack, the top last.
: .s ( -- )
  [char] < emit  depth 0 .r  ." > "  depth begin ?dup while  dup pick . 1-  repeat ;

\ Print the cell at addr.
: ? ( addr -- )  @ . ;

private

\ Print the low n hexadecimal digits of u.
: .digits ( u n -- )  begin ?dup while  1- 2dup 2* 2* rshift 15 and >digit emit  repeat drop ;
: .byte ( char -- )  2 .digits space ;
: .address ( addr -- )  4 .digits space ;
: .decimal ( u -- )  base @ swap decimal u. base ! ;
: printable ( char1 -- char2 )  dup bl 127 within 0= if drop [char] . then ;

: dump-row ( addr u -- )
  over .address
  16 0 do
    i 7 and 0= if space then  i over < if over i + c@ .byte else 3 spaces then
  loop
  0 do  i 7 and 0= if space then  count printable emit  loop drop cr ;

public

\ Print u bytes in hexadecimal and as text, sixteen to a row.
: dump ( addr u -- )
  cr begin dup while  2dup dup 16 u> if drop 16 then  tuck dump-row /string  repeat 2drop ;

private

\ The newest header of the word list that is searched first.
: first-name ( -- nt | 0 )  first-wordlist wordlist>head @ ;

public

\ List the words of the first word list, the newest first.
: words ( -- )
  cr 0 first-name begin ?dup while
    tuck name>string rot over + 1+  dup 72 > if  cr drop dup 1+  then  -rot type space
    swap name>link @
  repeat drop ;

export wordsize

\ List the words with the size of their code.
: words&sizes ( -- )
  first-name begin ?dup while
    cr dup name>string type space  dup wordsize .decimal  name>link @
  repeat ;
