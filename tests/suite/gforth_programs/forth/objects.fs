\ Accounts, for objects.fs: an interface, inheritance, early binding, the heap, and an exception.

interface
  selector deposit ( n object -- )
  selector balance ( object -- n )
end-interface holds-money

interface
  selector year-end ( object -- )
end-interface ages

77 constant overdrawn

object class
  holds-money implementation
  cell% inst-var funds
  inst-value number
  m: ( n object -- )  [to-inst] number  0 funds ! ;m overrides construct
  m: ( n object -- )  funds @ +  dup 0< overdrawn and throw  funds ! ;m overrides deposit
  m: ( object -- n )  funds @ ;m overrides balance
  m: ( object -- )  ." account " number .  ." has " this balance . ;m overrides print
  m: ( n other object -- )  over negate this deposit  deposit ;m method pay
end-class account

account class
  ages implementation
  cell% inst-var percent
  m: ( percent n object -- )  this [parent] construct  percent ! ;m overrides construct
  m: ( object -- )
    this balance 0= if exitm then  this balance percent @ 100 */ this deposit ;m overrides year-end
  m: ( object -- )  this [parent] print  ." at " percent ? ;m overrides print
end-class savings

savings class
  m: ( n object -- )  dup 0< + this [parent] deposit ;m overrides deposit
end-class with-fee

1 account dict-new constant till
10 2 savings heap-new constant nest-egg

: try-paying ( n to from -- )  ['] pay catch ?dup if  ." refused " .  2drop drop  then ;
: statement ( object -- )  print cr ;

: go ( -- )
  25 3 with-fee heap-new  900 till deposit  nest-egg year-end
  4 0 do
    150 nest-egg till try-paying  120 over till try-paying  40 till 2 pick try-paying
    nest-egg year-end  dup year-end
    till statement  nest-egg statement  dup statement
  loop
  dup [bind] account print  free throw ;
