\ The direct-threaded system, on a board that it has to itself.
\
\   $00-$11  the registers of `registers.fs`
\   $0100    return stack
\   $0200    input line, if the board can spare the page

resident-assembly
private

zero-page-start constant registers
include cpu/input-line.fs
260 reserve stack-space

include cpu/6502-threaded/registers.fs
registers /assembly-scratch + constant zero-page-end
include kernel/buffers.fs
include cpu/6502-threaded/machine.fs
include kernel/open-loops.fs

: first-called ( xt1 -- xt2 )  /jsr + @ ;
override : compile, ( xt -- )  in-loop? if dup count-word then , ;
override : name, ( nt -- )  name>int compile, ;
override : postpone, ( nt -- )  dup name>int swap immediate? 0= if  literal, ['] compile,  then  , ;

include cpu/6502-threaded/start.fs
include kernel/host.fs
