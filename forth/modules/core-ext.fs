\ The Core extension word set.

\ Copy the cell that is u below the top.
export pick ( i*x u -- i*x x )
export nip
export tuck
export true
export false
export <>
export u>
export within
export unused
export pad
export parse
export parse-name
export refill
export source-id
export again
export ?do
export compile,

\ Test for anything but zero.
: 0<> ( x -- flag )  0= 0= ;
\ Test for a number above zero.
: 0> ( n -- flag )  0 > ;
inline 0<> 0>
\ Bring the cell that is u below the top to the top.
: roll ( i*x u -- j*x )
  dup 2 + depth 1- u> over 0< or if stack-underflow-error throw then
  dup begin dup while  rot >r 1-  repeat drop  \ Park the u cells above it on the return stack,
  begin dup while  r> -rot 1-  repeat drop ;   \ and put them back beneath it.

\ Compile the move of a pair to the return stack.
: 2>r ( -- )  postpone swap postpone >r postpone >r ; immediate compile-only
\ Compile the move of a pair from the return stack.
: 2r> ( -- )  postpone r> postpone r> postpone swap ; immediate compile-only
\ Compile the copying of a pair from the return stack.
: 2r@ ( -- )  postpone r> postpone r@ postpone over postpone >r postpone swap ; immediate compile-only

\ Set u bytes to zero.
: erase ( addr u -- )  0 fill ;
inline erase

\ Read and print numbers in base sixteen.
: hex ( -- )  16 base ! ;
\ Print n1 at the right of a field of n2 columns.
: .r ( n1 n2 -- )  >r s>d d>text r> type-right ;
\ Print u at the right of a field of n columns.
: u.r ( u n -- )  >r 0 d>text r> type-right ;

private

\ Lengthen the pictured string by u characters at its front, and give where they go.
: hold-room ( u -- addr )
  held @ hold-start - over u< if hold-overflow-error throw then  negate held +!  held @ ;

public

\ Put a string at the front of the pictured string.
: holds ( addr u -- )  dup hold-room swap move ;
\ Print the text up to a closing bracket at once.
: .( ( "text" -- )  [char] ) parse type ; immediate

\ Start a definition that has no name.
: :noname ( -- xt )  start-definition nameless, ] ;
needs-interpreter :noname
\ Compile the next name even if it is immediate.
: [compile] ( "name" -- )  ' compile, ; immediate compile-only
\ Define a word that gives the address of u new bytes.
: buffer: ( u "name" -- )  create allot ;

\ Start a choice among values; `of` and `endof` enclose each branch.
: case ( -- case-sys )  0 case-tag opened ; immediate compile-only
\ Compile a test of the value against the top cell; on a match both are dropped.
: of ( -- orig )  postpone over postpone = postpone if postpone drop ; immediate compile-only
\ End a branch of a `case`.
: endof ( case-sys orig -- case-sys )
  orig> >r  case-tag closed ahead, chained  r> then,  case-tag opened ; immediate compile-only
\ End a `case`, dropping the value if no branch took it.
: endcase ( case-sys -- )  case-tag closed postpone drop resolve-chain ; immediate compile-only

\ For `kernel/open-loops.fs`.
[defined] loop-cells [if]
override : case ( -- case-sys )  postpone case no-path or ;
override : endof ( case-sys orig -- case-sys )  take-count >r postpone endof r> loop-cells c! ;
[then]

include modules/core-ext/input.fs
include modules/core-ext/values.fs
include modules/core-ext/strings.fs

private

\ A marker's body holds what these were before it. A module may add to it.
\
\   | fence | latest | here |

6 constant /marker
: marked-here ( body -- addr )  4 + @ ;
: forget-marked ( body -- )  dup 2@ fence ! latest !  marked-here  dup unlink-from dp ! ;

public

\ Define a word that forgets itself and all that is defined after it.
: marker ( "name" -- )
  here latest @ fence @  create , , ,  ['] forget-marked (does>) ;
needs-interpreter marker
