\ Runs a handler between any two instructions.
\
\ The interrupted code may have cells below X, or be using X for the return stack, so a handler
\ has the far end of the data stack's space to itself. That is set aside first, unless X and S
\ show that the program is nowhere near it. `ip` and `outer-loop` are saved by whatever uses them.
\
\   scratch cells |  a margin  | the handler's stack |    <- the program's stack |
\            stack-floor  stack-limit          handler-dsp0                     dsp0

private

12 constant handler-cells
\ The system's own words may go eight cells past `stack-limit`.
stack-limit 16 - constant stack-floor
stack-limit handler-cells dup + + constant handler-dsp0
handler-dsp0 stack-floor - constant /handler-stack

/handler-stack reserve saved-stack
stack-floor reserve saved-scratch
\ Non-zero unless the handlers are known to leave the scratch cells alone.
variable handlers-need-scratch

\ Call `running-handler` on a data stack of its own. Keeps X, the program's stack and the scratch
\ cells; changes A, Y and the flags.
asm (interrupt-call) ( -- )
    phx
    txa
    bmi @crowded            ; X is not pointing into the data stack
    tsx
    bpl @crowded            ; S is so low that a copy of it in X would pass for a pointer
    cmp #`handler-dsp0`+16  ; the program may have eight cells below X
    bcc @crowded
    jsr `call-handler`
    plx
    rts
@crowded:
    ldx #`/handler-stack`-1
@save:
    lda `stack-floor`,x
    sta `saved-stack`,x
    dex
    bpl @save
    jsr `call-handler`
    ldx #`/handler-stack`-1
@restore:
    lda `saved-stack`,x
    sta `stack-floor`,x
    dex
    bpl @restore
    plx
    rts
end-asm

\ Call `running-handler` with X at `handler-dsp0`, and keep the scratch cells if it may use them.
\ They are five groups of four bytes; `ptr` and `ptr2` make one. Each is saved in `saved-scratch`
\ at the offset that is its own address.
asm call-handler
    lda `handlers-need-scratch`
    bne @save
@run:
    ldx #`handler-dsp0`
    jmp (`running-handler`)
@save:
    lda dispatch+1          ; `next` may have stored a token, and not yet called it
    pha
    ldx #3
@save_next:
    lda ptr,x
    sta `saved-scratch`+ptr,x
    lda tmp,x
    sta `saved-scratch`+tmp,x
    lda `leaf-loop`,x
    sta `saved-scratch`+`leaf-loop`,x
    lda temps,x
    sta `saved-scratch`+temps,x
    lda temps+4,x
    sta `saved-scratch`+temps+4,x
    dex
    bpl @save_next
    jsr @run
    ldx #3
@restore_next:
    lda `saved-scratch`+ptr,x
    sta ptr,x
    lda `saved-scratch`+tmp,x
    sta tmp,x
    lda `saved-scratch`+`leaf-loop`,x
    sta `leaf-loop`,x
    lda `saved-scratch`+temps,x
    sta temps,x
    lda `saved-scratch`+temps+4,x
    sta temps+4,x
    dex
    bpl @restore_next
    pla
    sta dispatch+1
    rts
end-asm

[undefined] standalone [if]

include cpu/65c02/scratch-use.fs

override : assess-handlers ( -- )
  irq-handler @ needs-scratch?  tick-handler @ needs-scratch? or  handlers-need-scratch ! ;

[then]
