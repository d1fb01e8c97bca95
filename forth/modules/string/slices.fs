\ Copying and trimming strings.

export /string
export cmove
export cmove>
export sliteral

\ Drop the spaces at the end of a string.
: -trailing ( addr u1 -- addr u2 )  begin  dup while  2dup + 1- c@ bl = while  1-  repeat then ;
