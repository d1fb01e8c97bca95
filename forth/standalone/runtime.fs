\ What a standalone program has in place of the resident system. See `docs/standalone.md`.
\
\ The compiler itself supplies (try), (unwind), (set-depth) and (returned).

private

\ Naming the word declares it. Only code that the compiler writes calls it.
' (returned) drop

\ The offset of the top cell of the real stack, which only words of varying effect use.
variable stack-pointer

\ The compiler puts the user's word in the place of `main-word`.
: (main) ( -- )  console-init main-word bye ;

[cpu] 65816 [if]

\ Entered in native mode with wide registers. Sets S, D and the data bank, and goes on to the data.
override asm start
    lda #`return-top`
    tcs
    phk
    plb
    lda #`direct-page`
    tcd
    jmp `(initialize)`
end-asm

[else]

\ Masks interrupts, sets binary mode and S, and goes on to the data.
override asm reset
    sei
    cld
    ldx #$FF
    txs
    jmp `(initialize)`
end-asm

[then]

\ With no prompt to go back to, Ctrl-C is a key like any other.
[defined] on-control-c [if]
override asm on-control-c
    jmp `store-key`
end-asm
[then]

override : quit ( -- )  bye ;

\ The way from `tools/tester.fs` to the host.
[defined] tell-host [if]  public  : (t-send) ( x tag -- )  0 -rot tell-host ;  private  [then]

include standalone/arithmetic.fs
include standalone/console.fs
include standalone/exceptions.fs
include standalone/memory.fs
