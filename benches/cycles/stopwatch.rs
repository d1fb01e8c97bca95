//! Counts the cycles between two marks in a program's output.

use forth65::asm::Image;
use forth65::board::Board;
use forth65::emulator::{BufferedConsole, Machine, Stop};

use super::Outcome;

const START: u8 = 2;
const STOP: u8 = 3;
const STRIDE: u64 = 10_000;
pub const CYCLE_LIMIT: u64 = 2_000_000_000;

pub struct Lap {
    /// Cycles from reset until the first key is taken.
    pub boot: u64,
    pub cycles: u64,
    /// The last number that stands alone on a line.
    pub result: u64,
}

/// A machine that runs at full speed to near a mark, and steps from there.
struct Runner {
    machine: Machine,
    console: BufferedConsole,
}

type Mark<'a> = &'a dyn Fn(&BufferedConsole) -> bool;

impl Runner {
    fn new(board: &Board, image: &Image, keys: &str) -> Self {
        Self {
            machine: Machine::new(board, image),
            console: BufferedConsole::new(keys),
        }
    }

    /// Runs `stride` cycles at a time until `mark` holds, and gives the start of the last stride.
    fn pass(&mut self, mark: Mark, stride: u64) -> Outcome<u64> {
        let mut before = 0;
        while !mark(&self.console) {
            before = self.machine.cycles();
            let stop = self.machine.run(&mut self.console, before + stride);
            if stop != Stop::CycleLimit && !mark(&self.console) || before > CYCLE_LIMIT {
                let text = self.console.text();
                return Err(format!("the program did not finish:\n{text}").into());
            }
        }
        Ok(before)
    }
}

pub fn time(board: &Board, image: &Image, keys: &str) -> Outcome<Lap> {
    let [mut scout, mut timed] = [(); 2].map(|()| Runner::new(board, image, keys));
    let mut cycles_until = |mark: Mark| -> Outcome<u64> {
        let near = scout.pass(mark, STRIDE)?;
        while timed.machine.cycles() < near {
            timed.machine.run(&mut timed.console, near);
        }
        timed.pass(mark, 1)?;
        Ok(timed.machine.cycles())
    };
    let boot = cycles_until(&|console| console.input.len() < keys.len())?;
    let start = cycles_until(&|console| console.output.contains(&START))?;
    let stop = cycles_until(&|console| console.output.contains(&STOP))?;
    let Runner {
        mut machine,
        mut console,
    } = timed;
    machine.run(&mut console, stop + 1_000_000);
    let text = console.text();
    let result = text
        .rsplit(['\r', '\n'])
        .find_map(|line| line.trim().parse().ok());
    Ok(Lap {
        boot,
        cycles: stop - start,
        result: result.ok_or("the program printed no result")?,
    })
}
