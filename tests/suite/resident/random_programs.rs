//! Random programs must print the same on each resident system as on the 65c02 without the optimizer.
//! That one is given every `unloop`, while the others must make good those that are marked as forgotten.
//! `FORTH65_PROGRAMS=N` tries more of them.

use fastrand::Rng;

use crate::support::Forth;

const USUAL_COUNT: u64 = 24;
const WORDS_IN_PROGRAM: usize = 5;
const DEEPEST: usize = 9;

/// An `unloop` that only the reference has.
const FORGOTTEN: &str = "forgotten";

const PRELUDE: &str = "variable v  variable w  create low 16 allot  create mid 20 allot
low 16 1 fill  mid 20 2 fill  -3 value x
: show begin depth while . repeat  v @ . w @ . x .  16 0 do low i + c@ . mid i + c@ . loop ;\n";

const NUMBERS: [i32; 16] = [
    0, 1, 2, 3, -1, -2, 7, 8, 12, 255, 256, 1000, -300, 32767, -32768, 65280,
];

/// Code, the cells that it takes, and those that it leaves. `N` stands for any number.
#[rustfmt::skip]
const PHRASES: &[(&str, usize, usize)] = &[
    ("N", 0, 1), ("N N", 0, 2), ("dup", 1, 2), ("over", 2, 3), ("swap", 2, 2), ("rot", 3, 3),
    ("drop", 1, 0), ("nip", 2, 1), ("tuck", 2, 3), ("-rot", 3, 3), ("2dup", 2, 4),
    ("2swap", 4, 4), ("2over", 4, 6), ("2 pick", 3, 4), ("5 pick", 6, 7), ("1 and pick", 3, 3),
    ("+", 2, 1), ("-", 2, 1), ("*", 2, 1), ("and", 2, 1), ("or", 2, 1), ("xor", 2, 1),
    ("N +", 1, 1), ("N -", 1, 1), ("N swap -", 1, 1), ("N *", 1, 1), ("N and", 1, 1),
    ("1+", 1, 1), ("1-", 1, 1), ("2*", 1, 1), ("2/", 1, 1), ("negate", 1, 1), ("invert", 1, 1),
    ("N lshift", 1, 1), ("N rshift", 1, 1), ("15 and lshift", 2, 1), ("31 and rshift", 2, 1),
    ("um*", 2, 2), ("m*", 2, 2), ("0 swap 1 or um/mod", 2, 2), ("255 and 2 + /mod", 2, 2),
    ("-7 mod", 1, 1), ("3 -100 */", 1, 1), ("abs", 1, 1), ("min", 2, 1), ("max", 2, 1),
    ("d+", 4, 2), ("dnegate", 2, 2), ("within", 3, 1),
    ("v @", 0, 1), ("v !", 1, 0), ("w +!", 1, 0), ("w @ +", 1, 1), ("w @ -", 1, 1), ("v @ <", 1, 1),
    ("v c@", 0, 1), ("w c!", 1, 0), ("x", 0, 1), ("to x", 1, 0),
    ("15 and mid + @", 1, 1), ("15 and low + c@", 1, 1), ("-16 or low 16 + + c@", 1, 1),
    ("15 and mid + !", 2, 0), ("-16 or low 16 + + c!", 2, 0), ("15 and mid + +!", 2, 0),
    ("7 and mid + 2@", 1, 2), ("7 and mid + 2!", 3, 0), ("['] xor execute", 2, 1),
];

#[rustfmt::skip]
const TESTS: &[(&str, usize, usize)] = &[
    ("=", 2, 1), ("<", 2, 1), (">", 2, 1), ("u<", 2, 1), ("u>", 2, 1), ("<>", 2, 1),
    ("N =", 1, 1), ("N <", 1, 1), ("N >", 1, 1), ("N u<", 1, 1), ("N u>", 1, 1),
    ("0=", 1, 1), ("0<", 1, 1), ("dup 0<", 1, 2), ("2dup <", 2, 3), ("over N =", 2, 3),
    ("dup", 1, 2), ("1 and", 1, 1), ("dup dup u<", 1, 2),
];

/// Each takes its cells back, but on another path than it has put them there.
const RETURN_STACK_PHRASES: &[(&str, usize, usize)] = &[
    (">r if r> 1+ else r> 1- then", 2, 1),
    ("if 5 >r else 6 >r then r>", 1, 1),
    ("case 0 of 5 >r endof 1 of 6 >r endof 7 >r endcase r>", 1, 1),
    (
        ">r case 0 of r> endof 1 of r> 1+ endof r> swap endcase",
        2,
        1,
    ),
    ("3 and begin dup >r while r> 1- repeat r>", 1, 1),
    ("2>r 2r@ 2r> d+", 2, 2),
];

/// The start and the end of a counted loop.
const LOOPS: [(&str, &str); 7] = [
    ("3 0 do", "loop"),
    ("1 -1 do", "loop"),
    ("v @ 1 and 0 ?do", "loop"),
    ("258 w @ 1 and 255 + do", "loop"),
    ("-32765 32764 do", "3 +loop"),
    ("0 4 do", "-2 +loop"),
    ("3 0 do", "v @ 1 and 1+ +loop"),
];

struct Writer {
    random: Rng,
    text: String,
    depth: usize,
    /// The effects of the words so far.
    words: Vec<(usize, usize)>,
    outputs: usize,
    has_local: bool,
    /// Whether paths with and without an `unloop` have met. Then none may be forgotten any more.
    loops_in_doubt: bool,
}

/// What encloses the code being written.
#[derive(Clone, Copy, Default)]
struct Nesting {
    levels: usize,
    /// The loops that `i` and `j` can see, and all that are open.
    loops: usize,
    open_loops: usize,
    /// The depth of the data stack at the ends of the innermost loop.
    loop_depth: usize,
    may_leave: bool,
    /// Whether a cell of `>r` lies above the innermost loop, and whether one lies anywhere.
    holds_return_cell: bool,
    hides_return_cell: bool,
}

impl Nesting {
    fn holding_cell(self) -> Self {
        Self {
            holds_return_cell: true,
            hides_return_cell: true,
            may_leave: false,
            loops: 0,
            ..self
        }
    }
}

impl Writer {
    fn write(&mut self, code: &str, inputs: usize, outputs: usize) {
        while self.depth < inputs {
            self.write("N", 0, 1);
        }
        for name in code.split(' ') {
            let number = NUMBERS[self.random.usize(..NUMBERS.len())].to_string();
            self.text += if name == "N" { &number } else { name };
            self.text.push(' ');
        }
        self.text.push('\n');
        self.depth = self.depth - inputs + outputs;
    }

    fn write_one_of(&mut self, phrases: &[(&str, usize, usize)]) {
        let (code, inputs, outputs) = phrases[self.random.usize(..phrases.len())];
        self.write(code, inputs, outputs);
    }

    /// Ends at the given depth, with all that was computed still having an effect.
    fn block(&mut self, nesting: Nesting, depth: usize) {
        let inner = Nesting {
            levels: nesting.levels + 1,
            ..nesting
        };
        for _ in 0..self
            .random
            .usize(..if nesting.levels == 0 { 14 } else { 5 })
        {
            self.statement(inner);
            self.shrink_to(DEEPEST);
        }
        self.resize_to(depth);
    }

    fn resize_to(&mut self, depth: usize) {
        self.shrink_to(depth);
        while self.depth < depth {
            self.write("N", 0, 1);
        }
    }

    fn shrink_to(&mut self, depth: usize) {
        while self.depth > depth {
            self.write_one_of(
                &[("w +!", 1, 0), ("drop", 1, 0), ("-", 2, 1)][..self.depth.min(2) + 1],
            );
        }
    }

    fn branch(&mut self, word: &str) -> usize {
        self.write_one_of(TESTS);
        self.write(word, 1, 0);
        self.depth
    }

    fn close_and_exit(&mut self, loops: usize) {
        let closer = if self.loops_in_doubt {
            "unloop"
        } else {
            FORGOTTEN
        };
        self.write(&format!("{}exit", format!("{closer} ").repeat(loops)), 0, 0);
    }

    /// Leaves the word, after closing some of its loops by hand.
    fn exit(&mut self, nesting: Nesting) {
        let closed = self.random.usize(..=nesting.open_loops);
        self.write(&"unloop ".repeat(closed), 0, 0);
        let left = nesting.open_loops - closed;
        let outer = Nesting {
            loops: left,
            open_loops: left,
            may_leave: nesting.may_leave && closed == 0,
            ..nesting
        };
        self.block(outer, self.outputs);
        self.close_and_exit(left);
        if self.random.usize(..8) == 0 {
            self.write(if nesting.loops > 0 { "i ." } else { "cr" }, 0, 0);
        }
    }

    /// An exit in either arm of an `if`, in a `case`, or behind a second test of the same flag.
    fn early_exit(&mut self, nesting: Nesting) {
        let shape = self.random.usize(..5);
        if shape == 4 && nesting.open_loops > 0 {
            self.branch("dup if unloop then if");
            let (depth, left) = (self.depth, nesting.open_loops - 1);
            self.resize_to(self.outputs);
            self.close_and_exit(left);
            self.loops_in_doubt = true;
            return self.write("then", self.outputs, depth);
        }
        let depth = self.branch(if shape == 3 { "case 0 of" } else { "if" });
        if shape == 2 {
            self.block(nesting, depth);
            self.write("else", 0, 0);
        }
        self.exit(nesting);
        self.depth = depth;
        if shape == 1 {
            self.write("else", 0, 0);
            self.block(nesting, depth);
        }
        self.write(if shape == 3 { "endof endcase" } else { "then" }, 0, 0);
    }

    fn statement(&mut self, nesting: Nesting) {
        let (free, depth) = (!nesting.holds_return_cell, self.depth);
        match self
            .random
            .usize(if nesting.levels > 3 { 8 } else { 0 }..28)
        {
            0 | 1 => {
                let depth = self.branch("if");
                self.block(nesting, depth);
                self.write("then", 0, 0);
            }
            2 => {
                let (start, end) = (self.branch("if"), self.random.usize(..5));
                self.block(nesting, end);
                self.write("else", end, start);
                self.block(nesting, end);
                self.write("then", 0, 0);
            }
            3 => {
                let (start, end) = LOOPS[self.random.usize(..LOOPS.len())];
                self.write(start, 0, 0);
                let loops = if free { nesting.loops + 1 } else { 1 };
                let inner = Nesting {
                    loops,
                    open_loops: nesting.open_loops + 1,
                    loop_depth: depth,
                    may_leave: true,
                    holds_return_cell: false,
                    ..nesting
                };
                self.block(inner, depth);
                self.write(end, 0, 0);
            }
            4 => {
                self.write(">r", 1, 0);
                let depth = self.random.usize(..5);
                self.block(nesting.holding_cell(), depth);
                self.write_one_of(&[("r>", 0, 1), ("r@ r>", 0, 2), ("r@ + r>", 1, 2)]);
            }
            5 => {
                let (start, end) = [
                    ("2 >r begin", "r> 1- dup >r 0= until r> drop"),
                    ("2 begin dup while >r", "r> 1- repeat drop"),
                ][self.random.usize(..2)];
                self.write(start, 0, 0);
                self.block(nesting.holding_cell(), depth);
                self.write(end, 0, 0);
            }
            6 | 7 if !nesting.hides_return_cell => self.early_exit(nesting),
            15 if nesting.levels < 4 => {
                self.write("3 and case", 1, 0);
                let depth = self.depth;
                for value in 0..self.random.usize(..3) {
                    self.write(&format!("{value} of"), 0, 0);
                    self.block(nesting, depth);
                    self.write("endof", 0, 0);
                }
                self.write("endcase", 0, 0);
            }
            16 if nesting.may_leave => {
                let depth = self.branch("if");
                self.resize_to(nesting.loop_depth);
                self.write("leave then", nesting.loop_depth, depth);
            }
            17 if self.has_local => self.write_one_of(&[("a", 0, 1), ("to a", 1, 0)]),
            18 => self.write_one_of(RETURN_STACK_PHRASES),
            19 if nesting.levels < 4 => self.write(".\" .\"", 0, 0),
            8 | 9 if !self.words.is_empty() => {
                let word = self.random.usize(..self.words.len());
                let (inputs, outputs) = self.words[word];
                self.write(&format!("w{word}"), inputs, outputs);
            }
            10 | 11 if nesting.loops > 0 => self.write("i", 0, 1),
            12 if nesting.loops > 1 => self.write("j", 0, 1),
            13 | 14 => self.write_one_of(TESTS),
            _ => self.write_one_of(PHRASES),
        }
    }
}

fn program(seed: u64) -> String {
    let mut writer = Writer {
        random: Rng::with_seed(seed),
        text: PRELUDE.into(),
        depth: 0,
        words: Vec::new(),
        outputs: 0,
        has_local: false,
        loops_in_doubt: false,
    };
    for word in 0..WORDS_IN_PROGRAM {
        let (inputs, outputs) = (writer.random.usize(..6), writer.random.usize(..5));
        (writer.depth, writer.outputs) = (inputs, outputs);
        writer.write(&format!(": w{word}"), 0, 0);
        writer.loops_in_doubt = false;
        writer.has_local = writer.random.usize(..3) == 0;
        if writer.has_local {
            writer.write("{: a :}", 1, 0);
        }
        writer.block(Nesting::default(), outputs);
        writer.write(";", outputs, 0);
        writer.words.push((inputs, outputs));
        for _ in 0..2 {
            writer.write(&format!("w{word} show"), inputs, 0);
        }
    }
    writer.text
}

#[test]
fn typed_code_means_the_same_on_each_system() {
    let count =
        std::env::var("FORTH65_PROGRAMS").map_or(USUAL_COUNT, |count| count.parse().unwrap());
    let with_locals = |board| Forth::on(board).with("locals");
    let plain = with_locals("py65mon").without("optimizer");
    for seed in 0..count {
        let source = program(seed);
        let expected = plain.output(&source.replace(FORGOTTEN, "unloop"));
        let source = format!("\\ seed {seed}\n{}", source.replace(FORGOTTEN, ""));
        let setting =
            ["", "0 nc-limit !", "200 nc-limit !", "true uf-strip !", ""][seed as usize % 5];
        for board in ["py65mon", "w65c265sxb"] {
            with_locals(board).check(&format!("{setting} {source}"), &expected);
        }
        let without_optimizer = ["py65mon", "w65c265sxb", "searle"][seed as usize % 3];
        let forth = with_locals(without_optimizer).without("optimizer");
        forth.check(&source.replace("-rot", "rot rot"), &expected);
    }
}
