\ The input line, on a CPU that has its stack in page 1.

private

\ A board that keeps page 2 has its input line among the buffers, unless there is no interpreter.
[defined] input-page [if]  input-page constant tib  [else]
  [defined] standalone [if] 0 [else] 256 [then] reserve tib
[then]
