\ Zero page from `registers` on, and the data stack in the 260 bytes of `stack-space`.
\
\ X is the index of the top cell in `lows` and `highs`. It is 128 for an empty stack, so one test of
\ its sign finds both underflow and overflow. Most words test after they have worked; the spare
\ bytes around the two arrays take what they store meanwhile.
\
\ Y belongs to the inner interpreter. A word that needs it keeps it in `saved-y`.

public

\ The data stack's low bytes, for machine code: the top cell's is at `lows` plus X.
stack-space 1 + constant lows ( -- addr )
\ The data stack's high bytes.
lows 128 + constant highs ( -- addr )

private

128 constant stack-cells

\ Scratch, in the order in which `pop-three` fills it.
registers constant w
w 2 + constant ptr
ptr 2 + constant tmp
\ `ip` plus Y is the address of the thread's byte that was read last; `bp` is that for bytecode.
tmp 2 + constant ip
ip 2 + constant bp
\ The innermost counted loop's, and the innermost `catch`'s stack pointer. `catch` saves all three.
bp 2 + constant loop-limit
loop-limit 2 + constant loop-index
loop-index 2 + constant handler
handler 1 + constant saved-x
saved-x 1 + constant saved-y
\ The stack pointer of an empty return stack.
saved-y 1 + constant return-base
\ The bytes of all these, which a standalone program leaves to its assembly.
return-base 1 + registers - constant /assembly-scratch

\ The value of Y while bytecode runs.
$C0 constant in-bytecode
