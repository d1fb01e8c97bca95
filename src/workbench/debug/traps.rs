//! Breakpoints and watches.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use super::cursor::Step;
use crate::emulator::Memory;
use crate::source::Position;
use crate::workbench::{Kind, Session};

/// The most instructions that come between the two halves of a store.
const STORE_LENGTH: u8 = 5;

#[derive(Clone)]
pub enum Trap {
    /// By name, so that it holds for a word that is not defined yet.
    Word(String),
    Line {
        file: String,
        line: u32,
    },
    Address(u16),
    Watch {
        name: String,
        address: u16,
        size: u16,
    },
}

impl fmt::Display for Trap {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(name) => write!(out, "`{name}`"),
            Self::Line { file, line } => write!(out, "{file}:{line}"),
            Self::Address(address) => write!(out, "${address:04X}"),
            Self::Watch { name, size: 1, .. } => write!(out, "{name}, 1 byte"),
            Self::Watch { name, size, .. } => write!(out, "{name}, {size} bytes"),
        }
    }
}

impl Trap {
    pub fn kind(&self) -> &'static str {
        match self {
            Self::Watch { .. } => "watch",
            _ => "breakpoint",
        }
    }

    pub fn is_on_line(&self, at: &Position) -> bool {
        matches!(self, Self::Line { file, line } if *line == at.line && Path::new(at.file.name()).ends_with(file))
    }

    fn catches(&self, step: &Step) -> bool {
        let (pc, code) = (step.registers.pc, step.code);
        let entered = step.entered.map(|id| code.routine(id));
        match self {
            Self::Word(name) => {
                // The library's words make no frames when the interpreter calls them.
                let routine = code.routine(code.owner(pc));
                let arrived = routine.kind != Kind::User && code.owner(pc) != step.came_from;
                let called = arrived && code.label(pc) == Some(&routine.name);
                let routine = entered.or(called.then_some(routine));
                routine.is_some_and(|routine| routine.name.eq_ignore_ascii_case(name))
            }
            Self::Line { .. } => {
                let heading = entered.and_then(|word| word.position.as_ref());
                step.line
                    .into_iter()
                    .chain(heading)
                    .any(|at| self.is_on_line(at))
            }
            Self::Address(address) => pc == *address,
            Self::Watch { .. } => false,
        }
    }

    fn watched(&self, memory: &Memory) -> impl Iterator<Item = u8> {
        let (start, size) = match *self {
            Self::Watch { address, size, .. } => (address, size),
            _ => (0, 0),
        };
        (0..size).map(move |offset| memory.peek(start.wrapping_add(offset)))
    }
}

/// The traps, as they stand during one run.
pub struct Armed {
    traps: Vec<ArmedTrap>,
    /// An 8-bit CPU stores a cell in halves, and in Forth only the whole is of interest.
    waits_for_cells: bool,
}

struct ArmedTrap {
    number: usize,
    trap: Trap,
    /// What the watched memory held when it was last told of.
    before: Vec<u8>,
    /// Instructions since it changed.
    waited: u8,
}

impl Armed {
    pub fn new(traps: &BTreeMap<usize, Trap>, session: &Session) -> Self {
        let arm = |(&number, trap): (&usize, &Trap)| ArmedTrap {
            number,
            trap: trap.clone(),
            before: trap.watched(session.machine.memory()).collect(),
            waited: 0,
        };
        Self {
            traps: traps.iter().map(arm).collect(),
            waits_for_cells: session.target().built().is_some(),
        }
    }

    /// Says which trap the instruction springs, if any.
    pub fn check(&mut self, step: &Step) -> Option<String> {
        let mut news = None;
        for ArmedTrap {
            number,
            trap,
            before,
            waited,
        } in &mut self.traps
        {
            if trap.catches(step) {
                news.get_or_insert_with(|| format!("breakpoint {number}, {trap}"));
            } else if let Trap::Watch { name, size, .. } = &*trap
                && !trap.watched(step.memory).eq(before.iter().copied())
            {
                let after: Vec<u8> = trap.watched(step.memory).collect();
                let whole = *size != 2 || after.iter().zip(&*before).all(|(new, old)| new != old);
                let moved_on =
                    step.line.is_some() || step.came_from != step.code.owner(step.registers.pc);
                *waited += 1;
                if whole || moved_on || *waited > STORE_LENGTH || !self.waits_for_cells {
                    news = Some(format!(
                        "watch {number}, {name}: {} -> {}",
                        contents(before),
                        contents(&after)
                    ));
                    (*before, *waited) = (after, 0);
                }
            }
        }
        news
    }
}

fn contents(bytes: &[u8]) -> String {
    match *bytes {
        [byte] => byte.to_string(),
        [low, high] => i16::from_le_bytes([low, high]).to_string(),
        _ => super::views::hex_bytes(bytes),
    }
}
