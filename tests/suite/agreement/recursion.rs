//! What recurses n deep at the prompt does so compiled.

use super::{BOARDS, MODES, Mode, outcome};
use crate::support::Forth;

const MOST_LEVELS: u16 = 1000;

/// Each defines `r ( n -- )`, which goes n levels deep and leaves a sum in `s`.
const RECURSIONS: [&str; 6] = [
    // Values that the optimizer would keep rather than compute again.
    ": r dup if dup 999 * s +! dup 777 xor s +! dup 1- recurse dup 999 * s +! dup 777 xor s +! then drop ;",
    // Nothing waits on the data stack.
    "variable n : down n @ if -1 n +! recurse 3 s +! then ; : r n ! down ;",
    // Both stacks fill.
    ": r dup if 1002 1000 do dup i * s +! i 1 and if dup 1- recurse then dup i * s +! loop then drop ;",
    // Through a token.
    "variable n defer d : nop ; : down n @ if -1 n +! d 3 s +! then ; : r ['] nop is d d ['] down is d n ! down ;",
    // Locals.
    ": r {: n :} n if n 999 * s +! n 1- recurse n 999 * s +! then ;",
    // Two words, and `catch`.
    "defer d : r dup if dup 777 xor s +! dup 1- ['] d catch throw 777 xor s +! else drop then ; ' r is d",
];

fn source(recursion: &str, levels: u16) -> String {
    format!(
        "variable s variable levels {recursion}\n{levels} levels !\n: go levels @ 0 levels ! r s @ . ;"
    )
}

#[test]
fn compiled_words_go_as_deep_as_typed_ones() {
    for (board, recursion) in BOARDS.iter().flat_map(|it| RECURSIONS.map(|r| (it, r))) {
        let forth = Forth::on(board).with("locals");
        let run = |levels, mode| outcome(&forth, &source(recursion, levels), mode);
        let levels = Vec::from_iter(1..=MOST_LEVELS);
        let deepest = levels.partition_point(|&it| run(it, Mode::Typed).is_ok()) as u16;
        assert!((5..MOST_LEVELS).contains(&deepest), "{board}: {recursion}");
        let expected = run(deepest, Mode::Typed).ok();
        for mode in &MODES[1..] {
            let compiled = run(deepest, *mode);
            assert_eq!(
                compiled.as_ref().ok(),
                expected.as_ref(),
                "{board}, {mode:?}, {deepest} levels: {recursion}\n{compiled:?}"
            );
        }
    }
}
