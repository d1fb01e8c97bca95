//! Lines that are wrong in every ordinary way leave a working prompt.

use fastrand::Rng;

use super::rounds;
use crate::support::Forth;

const LINES: usize = 200;

/// None of these stores to, or jumps to, an address from the stack.
const WORDS: &str =
    "0 1 -1 2 7 255 256 -32768 32767 70000. 'a' $ff frob 1x dup drop swap over rot pick roll
    depth 2dup 2drop 2swap 2over nip tuck ?dup + - * / mod /mod */ */mod um* um/mod m* fm/mod sm/rem
    and or xor invert negate abs min max lshift rshift 2/ 2* = < > u< 0= 0< within s>d cells . u.
    hex decimal here unused bl state base source >in <# # #s hold sign #> count >body find char
    word parse parse-name ' ['] [char] literal if else then begin while case of endof endcase i j
    leave exit recurse ; : :noname ] does> immediate postpone constant variable create value to
    ( \\ s\" .\" abort\" abort quit cr space first second";

/// These make code that may never end, so what is defined with them is not run.
const LOOPS: &str = "do ?do loop +loop until again repeat unloop";

fn line(rng: &mut Rng, board: &str) -> String {
    let mut words = |list: &str, most: usize| {
        let mut list: Vec<&str> = list.split_whitespace().collect();
        // The stand-in for Davex stops a read of memory that is not the command's, and `to` there
        // stores into any word that `create` made.
        list.retain(|word| board != "davex" || !["count", "find", ">body", "to"].contains(word));
        let chosen = (0..rng.usize(..=most)).map(|_| list[rng.usize(..list.len())]);
        chosen.collect::<Vec<_>>().join(" ")
    };
    let (some, more, loops) = (words(WORDS, 6), words(WORDS, 3), words(LOOPS, 2));
    // Only the 65c02's optimizer makes good a forgotten `unloop`; elsewhere that is a wild jump.
    let body = some.replace("exit", if board == "py65mon" { "exit" } else { "" });
    match rng.u8(..9) {
        0 => format!("frob\n: first {some} ; first"),
        1 => format!("frob\n: second #5 #0 do {body} loop ; 1 2 3 second"),
        2 => format!("frob\n:noname {more} {loops} {some} ;\nfrob"),
        3 => format!(
            "{} allot {some}",
            rng.i16(..) / 16 + 1000 * rng.i16(..2).signum()
        ),
        4 => "1 ".repeat(rng.usize(..140)),
        _ => format!("{some} {more}"),
    }
}

fn survives(board: &str) {
    let forth = Forth::on(board);
    for seed in rounds(5) {
        let mut rng = Rng::with_seed(seed);
        let lines: Vec<String> = (0..LINES).map(|_| line(&mut rng, board)).collect();
        // The lines may redefine any word, so the last one needs none.
        let screen = forth.typed(&format!("{}\n]]]\n#12345 nonsuch\n\n", lines.join("\n")));
        let mut last = screen.lines().rev().take(3);
        assert!(
            last.any(|line| line.trim_end().to_lowercase().ends_with("ok")),
            "seed {seed}:\n{screen}"
        );
    }
}

#[test]
fn the_65c02_keeps_a_working_prompt() {
    survives("py65mon");
}

#[test]
fn the_65816_keeps_a_working_prompt() {
    survives("w65c265sxb");
}

#[test]
fn the_threaded_system_keeps_a_working_prompt() {
    survives("searle");
}

#[test]
fn the_davex_command_keeps_a_working_prompt() {
    survives("davex");
}
