\ Cooperative multitasking. See `docs/tasks.md`.
\
\ Every task runs on the machine's own two stacks, since the depth checks know their addresses.
\ While another has its turn, what they held is kept in the task's record:
\
\   | link | awake | room | xt, until it first runs | base | stacks ... |
\
\ The links join the started tasks in a ring, and are 0 in the others.

after facility interrupts

resident-assembly
private

[cpu] 6502 [if]  :noname -1 abort" the tasks module needs a 65c02 or a 65816" ; execute  [then]
[cpu] 65c02 [if] include cpu/65c02/tasks.fs [else] include cpu/65816/tasks.fs [then]
require drivers/key-wait.fs

: >awake ( task -- addr )  2 + ;
: >room ( task -- addr )  4 + ;
: >first-xt ( task -- addr )  6 + ;
: >task-base ( task -- addr )  8 + ;
: >stacks ( task -- addr )  10 + ;

10 constant first-base
120 constant usual-task-room

\ The task that runs the interpreter.
create main-task ( -- task )  here , -1 , whole-stacks , 0 , first-base , whole-stacks allot
export main-task

variable running-task  main-task running-task !
\ Non-zero while `pause` is to do nothing.
variable unshared
\ True between `single` and `multi`.
variable single?

: next-awake ( -- task )  running-task @ begin @ dup >awake @ until ;

\ Check that the stacks fit into the running task's record.
: ?room ( -- )
  depth 0< if stack-underflow-error throw then
  depth cells return-depth + switch-bytes +
  running-task @ >room @ u> if return-overflow-error throw then ;

\ Give the turn to a task, setting the present stacks aside at addr unless that is 0.
: enter-task ( addr task -- )
  dup running-task !  dup >task-base @ base !  dup >first-xt @ if drop 0 else >stacks then  (switch) ;

: take-turns ( -- )
  next-awake dup running-task @ = if drop exit then
  ?room  base @ running-task @ >task-base !  running-task @ >stacks swap enter-task ;

\ Take a task out of the ring, if it is there. The loop finds the task before it.
: unlink-task ( task -- )
  dup @ 0= if drop exit then
  dup begin 2dup @ <> while @ repeat  over @ swap !  0 swap ! ;

\ Put a task into the ring just before the running one, so that its turn comes last.
: link-task ( task -- )  running-task @ dup begin 2dup @ <> while @ repeat  >r over !  r> ! ;

: end-task ( -- )  0 running-task @ >awake !  0 next-awake  running-task @ unlink-task  enter-task ;

\ A task starts here, on empty stacks.
: run-task ( -- )
  running-task @ >first-xt dup @  0 rot !  (catch) ?dup if  0 culprit ! report  then
  end-task ;

\ The prompt and the running task cannot be started afresh.
: ?other ( task -- task )
  dup main-task = over running-task @ = or if numeric-argument-error throw then ;

public

\ Let each of the other tasks that are awake have a turn.
: pause ( -- )
  running-task @ dup @ = if exit then
  [module] interrupts [if]  in-handler? if exit then  [then]
  unshared @ single? @ or 0= if take-turns then ;

\ Define a task whose two stacks may hold u bytes in all when it pauses.
: task: ( u "name" -- )  create  0 , 0 , switch-bytes + dup , 0 , first-base ,  allot ;
\ Define a task with 120 bytes for its stacks.
: task ( "name" -- )  usual-task-room task: ;
\ Give the task that is running.
: this-task ( -- task )  running-task @ ;

\ Make a task run xt from its next turn, in place of anything that it was doing.
: start-task ( xt task -- )
  ?other  tuck >first-xt !  -1 over >awake !  first-base over >task-base !
  dup @ if drop exit then  link-task ;

\ End a task. It can be started again.
: stop ( task -- )
  dup main-task = if numeric-argument-error throw then
  dup running-task @ = if end-task then  unlink-task ;
\ Pass a task over until it is woken.
: sleep ( task -- )  0 over >awake !  running-task @ = if take-turns then ;
\ Give a sleeping task its turns again. An interrupt handler may do this.
: wake ( task -- )  -1 swap >awake ! ;

\ Make `pause` do nothing, until `multi`.
: single ( -- )  -1 single? ! ;
\ Let `pause` switch tasks again.
: multi ( -- )  0 single? ! ;

\ Pause until the counter at addr is above 0, then take one from it.
: wait ( addr -- )  begin dup @ 0= while pause repeat  -1 swap +! ;
\ Add one to the counter at addr.
: signal ( addr -- )  1 swap +! ;

private

fast pause take-turns next-awake enter-task ?room >awake >room >first-xt >task-base >stacks

override : busy? ( -- flag )  busy?  main-task @ main-task <> or ;
override : while-waiting ( -- )  pause while-waiting ;
override : emit ( char -- )  emit pause ;
fast emit
\ Tasks share the buffer for numbers, so none may get a turn before one has been printed.
override : type ( addr u -- )  1 unshared +!  type  -1 unshared +!  pause ;
override : spaces ( n -- )  1 unshared +!  spaces  -1 unshared +! ;

[defined] while-sleeping [if]
override : while-sleeping ( -- )  pause ;
[else]
require modules/facility/time.fs
override : ms ( u -- )  begin dup while  1 ms pause 1-  repeat drop ;
[then]

override : report ( code -- )  1 unshared !  report  0 unshared ! ;
override : quit ( -- )  running-task @ main-task <> if end-task then  quit ;

\ Ctrl-C ends the task that it stops, if that is not the prompt's.
override : interrupted ( -- )
  running-task @ main-task <> if  running-task @ unlink-task  main-task >task-base @ base !  then
  main-task dup running-task ! wake  0 unshared !  interrupted ;

\ Give a started task that is neither the running one nor the prompt's, and whether there is one.
: other-task? ( -- task flag )
  running-task @ @ dup main-task = if @ then  dup running-task @ <> over main-task <> and ;

\ A task may be running any word, so forgetting words ends the other tasks.
override : unlink-from ( addr -- )  begin other-task? while unlink-task repeat drop  unlink-from ;
