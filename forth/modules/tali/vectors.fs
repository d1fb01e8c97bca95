\ `emit`, `key` and `key?` through vectors to machine code, which passes values in A and keeps X.

\ The variable that holds the address of the machine code behind `emit`; it takes A.
variable output ( -- addr )
\ The variable that holds the address of the machine code behind `key`; it waits, and gives A.
variable input ( -- addr )
\ The variable that holds the address of the machine code behind `key?`; A is 0 for no key.
variable havekey ( -- addr )
needs-interpreter output input havekey

private

[undefined] standalone [if]

[cpu] 65c02 [if] include cpu/65c02/vectors.fs [then]
[cpu] 65816 [if] include cpu/65816/vectors.fs [then]

' console-output output !
' console-input input !
' console-havekey havekey !

\ A host that feeds the lines would go past the vector.
override : accept ( addr +n1 -- +n2 )
  input @ ['] console-input = if accept else  tuck read-keys min  then ;

[then]
