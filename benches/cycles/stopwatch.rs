//! Counts the cycles between two marks in a program's output.

use forth65::asm::Image;
use forth65::board::Board;
use forth65::emulator::{BufferedConsole, Machine};

use crate::Outcome;

const START: u8 = 2;
const STOP: u8 = 3;
pub const CYCLE_LIMIT: u64 = 2_000_000_000;

pub struct Lap {
    /// Cycles from reset until the first key is taken.
    pub boot: u64,
    pub cycles: u64,
    /// The last number that stands alone on a line.
    pub result: u64,
}

pub fn time(board: &Board, image: &Image, keys: &str) -> Outcome<Lap> {
    let mut machine = Machine::new(board, image);
    let mut console = BufferedConsole::new(keys);
    let mut cycles_until = |done: &dyn Fn(&BufferedConsole) -> bool| -> Outcome<u64> {
        while !done(&console) {
            if machine.step(&mut console).is_some() || machine.cycles() > CYCLE_LIMIT {
                return Err(format!("the program did not finish:\n{}", console.text()).into());
            }
        }
        Ok(machine.cycles())
    };
    let boot = cycles_until(&|console| console.input.len() < keys.len())?;
    let start = cycles_until(&|console| console.output.last() == Some(&START))?;
    let stop = cycles_until(&|console| console.output.last() == Some(&STOP))?;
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
