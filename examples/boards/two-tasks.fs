\ Two tasks that print at their own pace. `ms` and `emit` let the other have its turn.
\
\   forth65 run --board eater --with tasks --realtime examples/boards/two-tasks.fs -e main

task hare
task tortoise
variable finishers

: run-fast ( -- )  6 0 do  100 ms ." hop "  loop  finishers signal ;
: run-slowly ( -- )  2 0 do  270 ms ." plod "  loop  finishers signal ;

: main ( -- )
  0 finishers !  ['] run-fast hare start-task  ['] run-slowly tortoise start-task
  finishers wait  finishers wait  cr ;
