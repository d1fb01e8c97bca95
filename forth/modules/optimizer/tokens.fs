\ The tokens of the queue and of recipes. Their order groups those that are tested together.

private

\ Name n1, and give the next number.
: token ( n1 "name" -- n2 )  dup constant 1+ ;

0 token end-token

\ A cell follows each of these: a number, an xt, or the record of a control structure.
token literal-token
token call-token
token tainted-call-token
token recurse-token
token ahead-token
token if-token
token then-token
token begin-token
token again-token
token until-token
token do-token
token ?do-token
token loop-token
token +loop-token
token end-loop-token

token exit-token

\ The rest stand for words.
: primitive ( n1 "word" "name" -- n2 )  dup ' token! token ;

primitive dup      dup-token
primitive drop     drop-token
primitive swap     swap-token
primitive over     over-token
primitive rot      rot-token
primitive pick     pick-token
primitive i        i-token
primitive j        j-token
primitive unloop   unloop-token
primitive 2/       2/-token
primitive um*      um*-token
primitive um/mod   um/mod-token
[cpu] 65c02 [if]
primitive ?dup     ?dup-token
primitive abs      abs-token
primitive min      min-token
primitive max      max-token
[then]

\ These take an address.
primitive @        @-token
primitive c@       c@-token
primitive !        !-token
primitive c!       c!-token
primitive +!       +!-token

\ These make one cell of two.
primitive -        --token
primitive *        *-token
primitive +        +-token
primitive and      and-token
primitive or       or-token
primitive xor      xor-token
primitive lshift   lshift-token
primitive rshift   rshift-token
primitive =        =-token
primitive <        <-token
primitive u<       u<-token

\ These may touch a return address.
primitive >r       >r-token
primitive r>       r>-token
primitive r@       r@-token
primitive execute  execute-token

constant #tokens

\ A loop has no frame that these could find if they were called.
always-inline i j unloop

\ Words that are expanded to their definitions.
inline 2drop 2dup 2swap 2over nip tuck -rot invert 0= 0< > <> u> within 1+ 1- 2* negate s>d
inline cells cell+ chars char+ aligned align 2@ 2! count bounds /string

\ The words of the tokens from `-` to `u<`.
create operators  ' - , ' * , ' + , ' and , ' or , ' xor , ' lshift , ' rshift , ' = , ' < , ' u< ,
read-only
