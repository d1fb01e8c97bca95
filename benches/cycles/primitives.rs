//! The bytes and cycles of each primitive, as a compiled word calls it without the optimizer.

use forth65::board::Board;
use forth65::compiler::ir::Known;
use forth65::compiler::ir::Primitive;
use forth65::compiler::library::Choice;
use forth65::compiler::{self, Built, Request};
use forth65::emulator::{BufferedConsole, Machine, Stop};

use crate::Outcome;

const BOARDS: [&str; 3] = ["py65mon", "w65c265sxb", "davex"];
const CYCLE_LIMIT: u64 = 100_000_000;

/// What must come before a primitive, and what must come after it or in its place.
fn surroundings(name: &str) -> [&'static str; 3] {
    match name {
        "@" | "!" | "c@" | "c!" => ["7 here", "", ""],
        "pick" | "lshift" | "rshift" => ["1 2 3 4 1234 4", "", ""],
        "um/mod" => ["5678 12 1234", "", ""],
        "execute" => ["['] nothing", "", ""],
        ">r" => ["1", "r>", ""],
        "r>" => ["1 >r", "", "r>"],
        "r@" => ["1 >r", "r>", "r>"],
        "i" | "j" => ["1 0 do 1 0 do", "loop loop", "loop loop"],
        "unloop" => ["1 0 do", "exit loop", "loop"],
        _ => ["1 1234 5678", "", ""],
    }
}

struct System {
    board: Board,
    built: Built,
}

impl System {
    fn new(name: &str) -> Outcome<Self> {
        let board = Board::load(name)?;
        let modules = Choice {
            with: vec!["core-ext".into()],
            without: Vec::new(),
            minimal: true,
        };
        let built = compiler::build(&Request {
            modules,
            ..Request::new(&board)
        })?;
        Ok(Self { board, built })
    }

    /// Of the section that holds its code, with its depth check and without what it jumps to.
    fn bytes(&self, name: &str) -> Outcome<usize> {
        let linked = &self.built.linked;
        let address = *linked.symbols.get(name).ok_or("a primitive has no code")?;
        let holds =
            |start: u16, size: usize| address >= start && usize::from(address - start) < size;
        let section = linked
            .sections
            .iter()
            .find(|section| holds(section.address, section.size));
        Ok(section.ok_or("a primitive has no section")?.size)
    }

    fn cycles(&self, name: &str) -> Outcome<u64> {
        let [before, after, instead] = surroundings(name);
        Ok(self.lap(before, name, after)? - self.lap(before, "", instead)?)
    }

    /// Times `code` between two writes to `base`, which are the last that the run makes.
    fn lap(&self, before: &str, code: &str, after: &str) -> Outcome<u64> {
        let base = self.built.program.value(Known::Base).ok_or("no `base`")?;
        let mut machine = Machine::new(&self.board, &self.built.image);
        machine.watch_writes(base.value);
        let source = format!(": nothing ; : t {before} decimal {code} decimal {after} ; t\r");
        let mut console = BufferedConsole::new(source);
        let mut marks = Vec::new();
        while let Stop::Watch { .. } = machine.run(&mut console, CYCLE_LIMIT) {
            marks.push(machine.cycles());
        }
        match marks[..] {
            [.., start, stop] if console.text().to_lowercase().contains("ok") => Ok(stop - start),
            _ => Err(format!("`{code}` did not run:\n{}", console.text()).into()),
        }
    }
}

pub fn table() -> Outcome {
    let systems: Vec<System> = BOARDS
        .into_iter()
        .map(System::new)
        .collect::<Outcome<_>>()?;
    let heads = systems
        .iter()
        .map(|system| format!(" {:>8} bytes cycles", system.board.cpu));
    println!("{:8}{}", "", heads.collect::<String>());
    for (name, _) in Primitive::ALL {
        print!("{name:8}");
        for system in &systems {
            print!(" {:>14} {:>6}", system.bytes(name)?, system.cycles(name)?);
        }
        println!();
    }
    Ok(())
}
