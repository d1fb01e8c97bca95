\ The words that have no definition in Forth. The cross-compiler knows their meaning, and every
\ machine has them in assembly.

\ Copy the top cell.
export dup ( x -- x x )
\ Remove the top cell.
export drop ( x -- )
listed-first drop
\ Exchange the top two cells.
export swap ( x1 x2 -- x2 x1 )
\ Copy the second cell to the top.
export over ( x1 x2 -- x1 x2 x1 )
\ Bring the third cell to the top.
export rot ( x1 x2 x3 -- x2 x3 x1 )
\ Count the cells on the data stack.
export depth ( -- +n )

\ Move a cell to the return stack.
export >r ( x -- )
\ Take a cell from the return stack.
export r> ( -- x )
\ Copy the top cell of the return stack.
export r@ ( -- x )
\ Give the index of the innermost counted loop.
export i ( -- n )
\ Give the index of the loop around the innermost one.
export j ( -- n )
\ Close the innermost counted loop, before an `exit`.
export unloop ( -- )
only-compiled >r r> r@ i j unloop

\ Add.
export + ( n1 n2 -- n3 )
\ Subtract n2 from n1.
export - ( n1 n2 -- n3 )
\ Multiply, keeping the low 16 bits.
export * ( n1 n2 -- n3 )
\ Keep the bits that are set in both.
export and ( x1 x2 -- x3 )
\ Keep the bits that are set in either.
export or ( x1 x2 -- x3 )
\ Keep the bits that are set in just one.
export xor ( x1 x2 -- x3 )
\ Shift left by u bits.
export lshift ( x1 u -- x2 )
\ Shift right by u bits, bringing in zeros.
export rshift ( x1 u -- x2 )
\ Shift right by one bit, keeping the sign.
export 2/ ( x1 -- x2 )
\ Test for equality.
export = ( x1 x2 -- flag )
\ Test whether n1 is less than n2.
export < ( n1 n2 -- flag )
\ Test whether u1 is less than u2, without signs.
export u< ( u1 u2 -- flag )
\ Multiply to a double, without signs.
export um* ( u1 u2 -- ud )
\ Divide a double without signs, giving remainder and quotient.
export um/mod ( ud u1 -- u2 u3 )
clobbers-scratch * lshift rshift um* um/mod

\ Fetch a cell.
export @ ( addr -- x )
\ Store a cell.
export ! ( x addr -- )
\ Fetch a byte.
export c@ ( addr -- char )
\ Store a byte.
export c! ( char addr -- )
\ Run the word that xt stands for.
export execute ( i*x xt -- j*x )
