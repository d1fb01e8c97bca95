//! Follows the paths through a definition, and counts what each has on the return stack.

use super::words::Word;

/// The worst of the paths that come to a place.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Held {
    /// The fewest and the most cells of `>r`.
    fewest: usize,
    most: usize,
    /// The counted loops that are open on all of them.
    loops: usize,
}

/// `None` where no path comes.
type Paths = Option<Held>;

fn join(one: Paths, other: Paths) -> Paths {
    let both = one.zip(other).map(|(one, other)| Held {
        fewest: one.fewest.min(other.fewest),
        most: one.most.max(other.most),
        loops: one.loops.min(other.loops),
    });
    both.or(one).or(other)
}

enum Structure {
    Orig(Paths),
    Dest(Paths),
    Case(Paths),
    /// The paths that start the loop, and those that skip or leave it.
    Loop(Paths, Paths),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    HeldAtExit,
    HeldAtLoop,
    OpenLoop,
}

#[derive(Default)]
pub struct Findings<'a> {
    /// Each with the word at which it shows.
    pub faults: Vec<(Fault, &'a Word)>,
    pub returns: bool,
}

struct Walk<'a> {
    paths: Paths,
    open: Vec<Structure>,
    findings: Findings<'a>,
}

/// Gives `None` for a definition that is beyond counting: it reaches below its own cells, fills the
/// return stack in a `begin` loop, or compiles by other means.
pub fn follow(body: &[Word]) -> Option<Findings<'_>> {
    let mut walk = Walk {
        paths: Some(Held::default()),
        open: Vec::new(),
        findings: Findings::default(),
    };
    let mut previous = "";
    for word in body {
        walk.step(word, previous)?;
        previous = &word.name;
    }
    Some(walk.findings)
}

impl<'a> Walk<'a> {
    fn step(&mut self, word: &'a Word, previous: &str) -> Option<()> {
        match word.name.as_str() {
            ">r" => self.exchange(0, 1)?,
            "2>r" => self.exchange(0, 2)?,
            "r>" | "rdrop" => self.exchange(1, 0)?,
            "2r>" => self.exchange(2, 0)?,
            "r@" => self.exchange(1, 1)?,
            "2r@" => self.exchange(2, 2)?,
            "unloop" => self.change_loops(-1)?,
            "exit" | ";" => self.exit(word),
            "does>" => {
                self.exit(word);
                self.paths = Some(Held::default());
            }
            // It is not known whether these come back, and doubt raises no warning.
            "throw" if previous != "catch" => self.paths = None,
            "abort" | "abort\"" | "abort!" | "quit" | "bye" | "cold" => self.paths = None,
            "n>r" | "nr>" | "input>r" | "r>input" | "[" | "[if]" | "[else]" | ";code" => {
                return None;
            }
            _ => self.branch(word)?,
        }
        Some(())
    }

    fn branch(&mut self, word: &'a Word) -> Option<()> {
        match word.name.as_str() {
            "if" | "of" => self.open.push(Structure::Orig(self.paths)),
            "ahead" => self.open.push(Structure::Orig(self.paths.take())),
            "then" => self.paths = join(self.paths, self.pop_orig()?),
            "else" => {
                let ended = self.switch_ways()?;
                self.open.push(Structure::Orig(ended));
            }
            "case" => self.open.push(Structure::Case(None)),
            "endof" => {
                let ended = self.switch_ways()?;
                let ends = self.pop_case()?;
                self.open.push(Structure::Case(join(ends, ended)));
            }
            "endcase" => self.paths = join(self.paths, self.pop_case()?),
            "begin" => self.open.push(Structure::Dest(self.paths)),
            "while" => {
                let dest = self.open.pop()?;
                self.open.extend([Structure::Orig(self.paths), dest]);
            }
            "until" | "again" | "repeat" => self.go_back(&word.name)?,
            "do" | "?do" | "(do)" | "(?do)" => {
                self.change_loops(1)?;
                let skips = self.paths.filter(|_| word.name.contains('?'));
                self.open.push(Structure::Loop(self.paths, skips));
            }
            "leave" => {
                let ends = self.open.iter_mut().rev().find_map(|open| match open {
                    Structure::Loop(_, ends) => Some(ends),
                    _ => None,
                })?;
                *ends = join(*ends, self.paths.take());
            }
            "loop" | "+loop" | "(+loop)" => self.end_loop(word)?,
            _ => {}
        }
        Some(())
    }

    fn exchange(&mut self, taken: usize, given: usize) -> Option<()> {
        if let Some(held) = &mut self.paths {
            held.fewest = held.fewest.checked_sub(taken)? + given;
            held.most = held.most - taken + given;
        }
        Some(())
    }

    fn change_loops(&mut self, by: isize) -> Option<()> {
        if let Some(held) = &mut self.paths {
            held.loops = held.loops.checked_add_signed(by)?;
        }
        Some(())
    }

    fn exit(&mut self, word: &'a Word) {
        let Some(held) = self.paths.take() else {
            return;
        };
        self.findings.returns = true;
        if held.most > 0 {
            self.findings.faults.push((Fault::HeldAtExit, word));
        }
        if held.loops > 0 {
            self.findings.faults.push((Fault::OpenLoop, word));
        }
    }

    fn pop_orig(&mut self) -> Option<Paths> {
        match self.open.pop()? {
            Structure::Orig(paths) => Some(paths),
            _ => None,
        }
    }

    fn pop_case(&mut self) -> Option<Paths> {
        match self.open.pop()? {
            Structure::Case(paths) => Some(paths),
            _ => None,
        }
    }

    /// Goes on from the open test, and gives the paths that have ended.
    fn switch_ways(&mut self) -> Option<Paths> {
        let other = self.pop_orig()?;
        Some(std::mem::replace(&mut self.paths, other))
    }

    fn go_back(&mut self, name: &str) -> Option<()> {
        let Structure::Dest(start) = self.open.pop()? else {
            return None;
        };
        if self.paths.is_some() && self.paths != start {
            return None;
        }
        match name {
            "again" => self.paths = None,
            "repeat" => self.paths = self.pop_orig()?,
            _ => {}
        }
        Some(())
    }

    fn end_loop(&mut self, word: &'a Word) -> Option<()> {
        let Structure::Loop(start, ends) = self.open.pop()? else {
            return None;
        };
        self.paths = join(self.paths, ends);
        if let Some((start, end)) = start.zip(self.paths) {
            if end.most > start.most {
                self.findings.faults.push((Fault::HeldAtLoop, word));
            }
            self.paths = Some(start);
        }
        self.change_loops(-1)
    }
}
