\ Reading files of source. The host and the file module each supply a way.

private

\ What a board with no host does in place of `included` or, given a true flag, `required`.
: include-stored ( i*x addr u flag -- j*x )  unsupported-word-error throw ;

: interpret-lines ( i*x -- j*x )  begin refill while interpret repeat ;

: include-named ( i*x addr u flag -- j*x )  include-stored ;

public

\ Interpret the file that a string names, relative to the file that is being read.
: included ( i*x addr u -- j*x )  false include-named ;
\ As `included`, unless the file has been read before.
: required ( i*x addr u -- j*x )  true include-named ;
needs-interpreter included required
\ Interpret the file whose name follows.
: include ( i*x "name" -- j*x )  need-name included ;
\ As `include`, unless the file has been read before.
: require ( i*x "name" -- j*x )  need-name required ;
