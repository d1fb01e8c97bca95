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
: printable ( char1 -- char2 )  dup bl 'del' within 0= if drop [char] . then ;

16 constant /dump-row

\ The bytes of a row go in groups of eight. A short row is padded, so that its text lines up.
: .row-bytes ( addr u -- addr u )
  /dump-row 0 do
    i 7 and 0= if space then  i over < if over i + c@ .byte else 3 spaces then
  loop ;
: .row-text ( addr u -- )  0 do  i 7 and 0= if space then  count printable emit  loop drop ;
: dump-row ( addr u -- )  over .address .row-bytes .row-text cr ;

public

\ Print u bytes in hexadecimal and as text, sixteen to a row.
: dump ( addr u -- )
  cr begin dup while
    2dup dup /dump-row u> if drop /dump-row then  tuck dump-row /string
  repeat 2drop ;

private

\ The newest header of the word list that is searched first.
: first-name ( -- nt | 0 )  first-wordlist wordlist>head @ ;

72 constant words-width
\ Print a string and a space, on a new line if they would not fit.
: type-wrapped ( addr u column1 -- column2 )
  over + 1+  dup words-width > if  cr drop dup 1+  then  -rot type space ;

public

\ List the words of the first word list, the newest first.
: words ( -- )
  cr 0 first-name begin ?dup while  tuck name>string rot type-wrapped  swap name>link @  repeat drop ;
needs-interpreter words

export wordsize

\ List the words with the size of their code.
: words&sizes ( -- )
  first-name begin ?dup while
    cr dup name>string type space  dup wordsize .decimal  name>link @
  repeat ;
needs-interpreter words&sizes
