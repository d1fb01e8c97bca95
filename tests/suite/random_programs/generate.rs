//! A seeded generator of valid programs.
//!
//! Every word works on three cells. A statement leaves three again and an expression adds one, so
//! any of them can be cut out and the program stays valid.

use fastrand::Rng;

use super::tree::{Kind, Node};

/// What all programs share. Values come from tables, so that the optimizer cannot foresee them.
pub const PRELUDE: &str = "
create samples  0 , 1 , -1 , 127 , 128 , 255 , 256 , 257 , 32767 , -32768 , -129 , 9 , 4660 , -2 , 77 , 21845 ,
variable cursor  variable fuel  variable a  variable b  variable pointer  0 value v
create bytes 20 allot  create words 16 cells allot  create long 600 allot
: -rot  rot rot ;
: sample  cursor @ 5 + 15 and dup cursor ! cells samples + @ ;
: fresh  0 cursor !  3 fuel !  7 a !  -3 b !  bytes pointer !  9 to v
  20 0 do  i 37 * bytes i + c!  loop  16 0 do  i 4099 * i cells words + !  loop
  600 0 do  i long i + c!  loop ;
: digest  0 -rot over + swap do  dup 2* + i c@ xor  loop u. ;
: show  u. u. u.  a @ u. b @ u. v u.  bytes 20 digest  words 32 digest  long 600 digest cr ;
: unless-zero  0= if r> drop then ;
: spread  dup 3 and dup >r 0 ?do  dup 1+  loop r> ;
: gather  0 ?do  +  loop ;
: odd?  dup 1 and if -1 else drop 0 then ;
: scaler  create , does> @ * ;  5 scaler quintuple
:noname a @ xor dup b ! ;  create unary  ' 1+ , ' negate , ' quintuple , ,
defer hook
";

const EDGES: [i32; 22] = [
    0, 1, 2, 3, 5, 7, 8, 10, 15, 16, 24, 100, 127, 128, 255, 256, 257, 32767, -32768, -1, -2, -256,
];

const UNARY: &[&str] = &[
    "1+",
    "1-",
    "2*",
    "2/",
    "negate",
    "invert",
    "abs",
    "0=",
    "0<",
    "0>",
    "255 and",
    "7 and",
    "1 and",
    "128 and",
    "8 rshift",
    "8 lshift",
    "2/ 2/ 2/",
    "dup *",
    "dup +",
    "quintuple",
    "hook",
    "15 and 8 -",
    "255 and 100 -",
    "3 and 254 +",
    "10 /",
    "8 /",
    "16 mod",
    "0 7 um/mod +",
    "0 32 um/mod xor",
    "odd? if 3 + else 9 then",
    "?dup if 1- else 4 then",
    "spread gather",
    "dup 0< if 2* 4129 xor else 2* then",
    "dup 1 and if 1 rshift 33800 xor else 1 rshift then",
    "97 - 26 u<",
    "s>d dabs +",
];

const BINARY: &[&str] = &[
    "+",
    "-",
    "+",
    "-",
    "*",
    "and",
    "or",
    "xor",
    "=",
    "<>",
    "<",
    ">",
    "u<",
    "u>",
    "min",
    "max",
    "15 and lshift",
    "15 and rshift",
    "um* xor",
    "um* nip",
    "m* +",
    "255 and swap 255 and *",
    "0 swap 1 or um/mod +",
    "32767 and 1 or /",
    "255 and 1 or mod",
    "3 and cells unary + @ execute",
    "2dup > if swap then -",
    "< 5 and",
    "over < -",
    "0 swap 0 d+ +",
    "2dup u< if nip else drop then",
];

const SHUFFLES: &[&str] = &[
    "swap",
    "rot",
    "-rot",
    "over +",
    "tuck xor",
    ">r swap r>",
    "2 roll",
    "2>r 1+ 2r> swap",
    "nip over",
];

const SIMPLE_STATEMENTS: &[&str] = &[
    "{} to v",
    "{} 7 and words + pointer !",
    "{} 255 and long + pointer !",
    "['] 2/ is hook",
    "{} u.",
];

/// Each makes a flag of two cells.
const CONDITIONS: &[&str] = &[
    "<",
    "u<",
    "=",
    "and",
    "or",
    "0< swap 0= or",
    "0> swap 9 < and",
];

/// Statements that keep a cell on the return stack.
const HOLDING: &[&str] = &[
    "{} >r {s} r> +",
    "{} 3 and begin dup while 1- >r {s} r> repeat drop",
    "0 begin >r {s} r> 1+ dup 2 > until drop",
];

const BULK_STATEMENTS: &[&str] = &[
    "{} 511 and long 5 + swap 77 fill",
    "{} 7 and long + long 3 + 270 move",
    "bytes words 9 move",
    "{} 7 and 0= 5 and throw",
];

const FILLING_RETURN_STACK: &str = "{} 3 and dup begin dup while  2 pick >r 1-  repeat drop  \
    begin dup while  swap r> + swap 1-  repeat drop";

/// Addresses of two bytes, with `{}` for an index. Many of them overlap. The index comes
/// first, so that it cannot copy an address, which differs from one image to the next.
const ADDRESSES: &[&str] = &[
    "a",
    "b",
    "bytes 3 +",
    "bytes 4 +",
    "{} 15 and bytes +",
    "{} 15 and cells words +",
    "{} 7 and words swap + 1+",
    "{} 511 and long +",
    "{} 255 and cells long +",
    "{} 255 and long 300 + swap -",
    "pointer @",
    "{} 7 and pointer @ swap +",
    "pointer @ cell+",
    "{} if a else b then",
];

/// Heads and tails of counted loops, each of a few trips.
const LOOPS: &[(&str, &str)] = &[
    ("3 0 do", "loop"),
    ("9 0 do", "loop"),
    ("258 254 do", "loop"),
    ("2 -2 do", "loop"),
    ("-32766 32766 do", "loop"),
    ("0 3 do", "-1 +loop"),
    ("10 0 do", "4 +loop"),
    ("-7 3 do", "-5 +loop"),
    ("600 0 do", "200 +loop"),
    ("256 250 do", "2 +loop"),
    ("{} 3 and 0 ?do", "loop"),
    ("{} 7 and 1+ 0 do", "loop"),
    ("{} dup 3 + swap do", "loop"),
    ("{} dup 7 + swap do", "3 +loop"),
    ("{} dup 4 - swap do", "-2 +loop"),
    ("0 {} 3 and do", "-1 +loop"),
    ("9 {} 7 and do", "sample 3 and 2 + +loop"),
    ("4 {} 3 and 1+ ?do", "loop"),
    ("32767 32760 do", "5 +loop"),
];

/// Whole loops that walk through memory.
const WALKS: &[&str] = &[
    "long 250 + long 270 + swap do  i c@ +  dup i c!  loop",
    "20 0 do  i 26 * long + @ xor  dup i 26 * long + cell+ !  loop",
    "{} 7 and 1+ 0 do  i 3 * words + c@ +  loop",
    "140 120 do  i cells long + 2@ < -  loop",
    "{} 7 and 9 1 do  dup i * long + c@ rot + swap  loop drop",
    "300 240 do  long i + c@ +  loop",
    "{} 127 and 3 0 do  dup 2 * i + 260 + dup long + c@ swap 19 + long + 2@ + + + 127 and  loop xor",
    "4 0 do  i 90 * 3 0 do  dup i + dup long + c@ swap 15 and bytes + c!  loop drop  loop",
    "130 126 do  i cells long + @  i 126 - cells words + +!  loop",
    "0 b !  begin  b @ 5 < while  b @ +  1 b +!  repeat",
];

#[derive(Clone, Copy, Default)]
struct Scope {
    depth: usize,
    /// Cells that expressions have put above the three.
    extra: usize,
    /// Open loops that `i` and `j` can see, and all that are open.
    loops: usize,
    open_loops: usize,
    /// Whether the top of the return stack is a cell of `>r`, and whether any such cell is there.
    held_on_top: bool,
    holds: bool,
    /// A word may leave its caller, or fill the return stack in a loop; one that does both is refused.
    leaves_caller: bool,
}

struct Generator {
    random: Rng,
    words: usize,
}

pub fn program(seed: u64) -> Node {
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        words: 0,
    };
    let mut program = Node::new(Kind::Program, "", Vec::new());
    for word in 0..generator.random.usize(1..4) {
        let scope = Scope {
            leaves_caller: generator.random.bool(),
            ..Scope::default()
        };
        program.children.push(generator.statements(scope));
        program.template += &format!(": w{word}  {{}} ;\n");
        generator.words += 1;
    }
    let inputs = [(); 3]
        .map(|()| *generator.pick(&["sample", "sample 255 and", "sample 7 and", "3"]))
        .join(" ");
    let hook = generator.pick(&["1+", "invert", "quintuple"]);
    program.template += &format!(": run  fresh  ['] {hook} is hook  3 0 do  {inputs}\n");
    program.template += &format!(
        "  ['] w{} catch ?dup if  5 - throw 2drop drop 1 2 3  then  show  loop ;\n",
        generator.words - 1
    );
    if generator.random.bool() {
        program.template = program
            .template
            .replace("['] w", "w")
            .replace(" catch ?dup if  5 - throw 2drop drop 1 2 3  then", "");
        program.remove_all("throw");
    }
    program
}

impl Generator {
    fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.random.usize(..choices.len())]
    }

    /// Fills each `{}` with an expression, over `extra` more cells, and each `{s}` with statements.
    fn fill(&mut self, kind: Kind, template: &str, scope: Scope, inner: Scope) -> Node {
        let mut children = Vec::new();
        let mut extra = scope.extra;
        for hole in template.split('{').skip(1) {
            if hole.starts_with('s') {
                children.push(self.statements(Scope {
                    depth: scope.depth + 1,
                    ..inner
                }));
            } else {
                children.push(self.expression(Scope {
                    depth: scope.depth + 1,
                    extra,
                    ..scope
                }));
                extra += usize::from(kind == Kind::Expression);
            }
        }
        Node::new(kind, &template.replace("{s}", "{}"), children)
    }

    fn leaf(&mut self, scope: Scope) -> String {
        match self.random.usize(..12) {
            0..=2 => self.pick(&EDGES).to_string(),
            3 => self
                .pick(&["sample", "sample 255 and", "v", "a @", "b @"])
                .to_string(),
            4 | 5 if scope.loops > 0 => "i".into(),
            6 if scope.loops > 1 => "j".into(),
            4..=6 if scope.held_on_top => "r@".into(),
            _ => match self.random.usize(..3 + scope.extra) {
                0 => "dup".into(),
                1 => "over".into(),
                depth => format!("{depth} pick"),
            },
        }
    }

    fn expression(&mut self, scope: Scope) -> Node {
        let template = match self.random.usize(..10 + 4 * scope.depth) {
            0..=2 => format!("{{}} {}", self.pick(UNARY)),
            3..=5 => format!("{{}} {{}} {}", self.pick(BINARY)),
            6 => format!(
                "{{}} {} {}",
                self.pick(&EDGES),
                self.pick(&["*", "+", "<", "u<", "=", ">", "and", "um* +"])
            ),
            7 => format!(
                "{{}} {} {}",
                self.random.usize(..16),
                self.pick(&["lshift", "rshift"])
            ),
            8 | 9 => format!("{} {}", self.pick(ADDRESSES), self.pick(&["@", "c@"])),
            _ => self.leaf(scope),
        };
        self.fill(Kind::Expression, &template, scope, scope)
    }

    fn statements(&mut self, scope: Scope) -> Node {
        let count = self.random.usize(1..if scope.depth == 0 { 6 } else { 3 });
        let children = (0..count).map(|_| self.statement(scope)).collect();
        Node::new(Kind::Statement, &vec!["{}"; count].join("\n  "), children)
    }

    fn statement(&mut self, scope: Scope) -> Node {
        let mut inner = scope;
        let template = match self.random.usize(..if scope.depth < 3 { 24 } else { 12 }) {
            0 | 1 => self.pick(SHUFFLES).to_string(),
            2..=4 => format!("{{}} {}", self.pick(&["nip", "+", "xor", "-", "nip rot"])),
            5 | 6 => format!(
                "{{}} {} {}",
                self.pick(ADDRESSES),
                self.pick(&["!", "c!", "+!"])
            ),
            7 => self.pick(SIMPLE_STATEMENTS).to_string(),
            8 if self.words > 0 && scope.open_loops < 2 => {
                format!("w{}", self.random.usize(..self.words))
            }
            9 if scope.loops > 0 => "{} {} < if leave then".into(),
            10 if !scope.holds => format!(
                "{{}} 3 and 0= if {}exit then",
                "unloop ".repeat(scope.open_loops)
            ),
            11 if scope.leaves_caller && !scope.holds && scope.open_loops == 0 => {
                "{} unless-zero".into()
            }
            8..=11 => "fuel @ 0> if  -1 fuel +! recurse  then".into(),
            12 => "{} if {s} then".into(),
            13 => format!(
                "{{}} {{}} {} if {{s}} else {{s}} then",
                self.pick(CONDITIONS)
            ),
            14 => "{} 3 and case 0 of {s} endof 2 of {s} endof endcase".into(),
            15..=18 if scope.open_loops < 2 => {
                inner = Scope {
                    loops: scope.loops + 1,
                    open_loops: scope.open_loops + 1,
                    held_on_top: false,
                    ..scope
                };
                let (head, tail) = self.pick(LOOPS);
                format!("{head} {{s}} {tail}")
            }
            19 | 20 => {
                inner = Scope {
                    loops: 0,
                    open_loops: scope.open_loops + 1,
                    held_on_top: true,
                    holds: true,
                    ..scope
                };
                self.pick(HOLDING).to_string()
            }
            21 => self.pick(WALKS).to_string(),
            22 => self.pick(BULK_STATEMENTS).to_string(),
            _ if scope.leaves_caller => "{} +".into(),
            _ => FILLING_RETURN_STACK.into(),
        };
        self.fill(Kind::Statement, &template, scope, inner)
    }
}
