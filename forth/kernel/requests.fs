\ What an image can ask of the host. Each request comes with two cells, and an answer replaces them.
\ `src/workbench/run/mailbox.rs` reads this file too, so each line starts with its number.

private

\ Answered if the lines come from the host.
1 constant hosted-request
\ ( addr size -- u flag )
2 constant next-line-request
\ ( addr size -- x u )
3 constant accept-request
\ ( addr u -- ): the text for the exception that follows.
4 constant error-text-request
\ ( x code -- ): nothing caught this exception. An answer spares the kernel its message.
5 constant uncaught-request
\ ( addr u -- opened? ior ): open a file of source. The first is one less, as true is -1.
6 constant require-request
7 constant include-request
\ ( x code -- ): the included file has ended, by this exception if it is not 0.
8 constant close-request
\ ( x x -- x n )
9 constant line-number-request
\ ( x n -- )
10 constant seek-request
\ The return stack has been emptied, so no `include` will be closed.
11 constant quit-request
\ `key` has found none, while a timer or a task keeps the machine from looking idle.
12 constant want-key-request
\ The numbers from here up go to the tool that runs the session.
32 constant first-tool-request

\ The `source-id` of a file that the host reads.
-2 constant host-file
