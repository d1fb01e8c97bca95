\ The control characters of ASCII that the system reads or writes.

private

  7 constant 'bel'
  8 constant 'bs'
  9 constant 'tab'
 10 constant 'lf'
 11 constant 'vt'
 12 constant 'ff'
 13 constant 'cr'
 14 constant 'ctrl-n'
 16 constant 'ctrl-p'
 27 constant 'esc'
127 constant 'del'
