\ The words that the system keeps of each module that `--with` has not named.

trimmed-core-ext? [if]
  export .(  export .r  export u.r  export 2>r  export 2r>  export 2r@  export :noname
  export again  export buffer:  export c"  export compile,  export defer  export defer!
  export defer@  export erase  export false  export hex  export marker  export nip  export pad
  export parse  export parse-name  export pick  export refill  export restore-input
  export save-input  export source-id  export to  export true  export tuck  export u>
  export unused  export value  export within  export <>  export 0>  export ?do
[then]

trimmed-double? [if]  export dabs  export dnegate  export d.  export d.r  [then]
trimmed-exception? [if]  export catch  export throw  [then]
trimmed-facility? [if]  export at-xy  export key?  export page  [then]
trimmed-string? [if]  export blank  [then]
trimmed-tools? [if]  export .s  export ?  export words  [then]

\ What whole modules do in another way.

[module] double [if]
  private
  \ The user may have made `m/mod` round toward zero.
  : rounds-down? ( -- flag )  -1. 2 m/mod nip ;
  : inexact-negative? ( u ud n -- u ud n flag )  3 pick 0= 0= over 0< and ;
  public
  \ It rounds as `m/mod` does: a true flag takes one off.
  override : signed-quotient ( u ud n -- d )
    inexact-negative? rounds-down? and >r  signed-quotient r> m+ ;
[then]

[module] tools trimmed-tools? 0= and [if]
  override : cs-pick ( i*x u -- i*x dest )  pick opened ;
  override : cs-roll ( i*x u -- j*x )  roll ;
  override : read-keys ( addr size -- n )  shell-keys ;
[then]
