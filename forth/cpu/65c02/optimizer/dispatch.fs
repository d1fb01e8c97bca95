\ From tokens to the words that generate them.

private

: generates ( token "name" -- )  cells generators + ' swap ! ;

create generators  #tokens cells allot

literal-token       generates generate-literal
call-token          generates generate-call
tainted-call-token  generates generate-tainted-call
recurse-token       generates generate-recurse
ahead-token         generates generate-ahead
if-token            generates generate-if
then-token          generates generate-then
begin-token         generates generate-begin
again-token         generates generate-again
until-token         generates generate-until
do-token            generates generate-do
?do-token           generates generate-?do
loop-token          generates generate-loop
+loop-token         generates generate-+loop
end-loop-token      generates generate-end-loop
exit-token          generates generate-exit
dup-token           generates generate-dup
drop-token          generates pop-left
swap-token          generates generate-swap
over-token          generates generate-over
rot-token           generates generate-rot
pick-token          generates generate-pick
i-token             generates generate-i
j-token             generates generate-j
unloop-token        generates generate-unloop
2/-token            generates generate-2/
um*-token           generates generate-um*
um/mod-token        generates generate-um/mod
?dup-token          generates generate-?dup
abs-token           generates generate-abs
min-token           generates generate-min
max-token           generates generate-max
@-token             generates generate-@
c@-token            generates generate-c@
!-token             generates generate-!
c!-token            generates generate-c!
+!-token            generates generate-+!
--token             generates generate--
*-token             generates generate-*
+-token             generates generate-+
and-token           generates generate-and
or-token            generates generate-or
xor-token           generates generate-xor
lshift-token        generates generate-lshift
rshift-token        generates generate-rshift
=-token             generates generate-=
<-token             generates generate-<
u<-token            generates generate-u<
>r-token            generates generate->r
r>-token            generates generate-r>
r@-token            generates generate-r@
execute-token       generates generate-execute

read-only

\ Settle the picture if a token might not fit: it needs room on both sides and a temporary, and
\ what lies below X must stay within the stack's margin.
asm make-way ( -- )
    lda `low-entry`
    beq @settle
    lda `high-entry`
    cmp #middle+16
    bcs @settle
    lda home
    adc #8
    cmp #48
    bcs @settle
    jsr `find-spare`
    bne @done
@settle:
    jsr `start-afresh`
    jmp `find-spare`
@done:
    rts
end-asm

asm next-token
    ldy cursor
    lda queue,y
    jmp `push-a`
end-asm

asm later-token
    ldy cursor
    lda queue+3,y
    jmp `push-a`
end-asm

asm generate-all
    lda `nc-limit`
    ora `nc-limit`+1
    bne @next
    ; Plain calls keep the stack in memory from word to word, where a debugger can show it.
@plain:
    ldy cursor
    lda queue,y
    beq @next
    jsr `generate-next`
    ldy cursor
    lda queue,y
    beq @next
    jsr `start-afresh`
    bra @plain
@next:
    ldy cursor
    lda queue,y
    jeq settle
    jsr `generate-next`
    bra @next
end-asm

asm generate-next
    jsr `make-way`
    ldy cursor
    inc cursor
    lda queue,y
    cmp #`exit-token`
    bcs @run
    pha
    dex
    dex
    lda queue+1,y
    sta 0,x
    lda queue+2,y
    sta 1,x
    inc cursor
    inc cursor
    pla
@run:
    asl
    tay
    lda generators,y
    sta ptr
    lda generators+1,y
    sta ptr+1
    jmp (ptr)
end-asm
