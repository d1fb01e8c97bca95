\ The non-standard words of the Apple II system.

threaded-assembly

export -rot
export s/rem
export f/mod
export m/mod
export xkey
export message
export fbuff
export fbuff2
export fbuff3
export cstype
export place
export redirect?
export .p8_err
export mli
export htab
export vtab

\ Remove the top cell of the return stack.
asm rdrop ( -- )
    pla
    pla
    jmp next
end-asm
compile-only

\ Give the header of the newest word that has a name.
: last ( -- nt )  latest @ ;
\ Do what `abort` does, even while compiling.
: abort! ( i*x -- )  abort ; immediate
\ Empty the data stack.
: 0sp ( i*x -- )  clear-stack ;
\ Widen two cells to doubles.
: 2s>d ( n1 n2 -- d1 d2 )  widened s>d ;
\ Divide a double without signs, giving the remainder and a double quotient.
: uml/mod ( ud1 u1 -- u2 ud2 )  ud/mod ;

include platform/davex/strings.fs
include platform/davex/services.fs
include platform/davex/directories.fs
