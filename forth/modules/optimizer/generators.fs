\ From tokens to the CPU's words that generate them.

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
drop-token          generates generate-drop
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
[defined] ?dup-token [if]
?dup-token          generates generate-?dup
abs-token           generates generate-abs
min-token           generates generate-min
max-token           generates generate-max
[then]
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
