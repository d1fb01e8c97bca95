\ A few words look at `state`. Once postponed, they must compile even if they run between brackets.

private

: as-compiling ( i*x xt -- j*x )  state @ >r ] execute r> state ! ;

create dual-words  here  ' s" , ' s\" , ' to , ' is , ' action-of ,  here swap -  read-only
constant /dual-words

: dual? ( xt -- flag )  false  /dual-words 0 do  over dual-words i + @ = or  2 +loop nip ;

override : postpone, ( nt -- )
  dup name>int dual? if  name>int postpone literal postpone as-compiling  else postpone, then ;
