//! The debugger, apart from its screen: commands in, lines of text out.

mod commands;
mod cursor;
mod motion;
mod places;
mod timeline;
mod traps;
mod views;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use commands::help;
use cursor::Cursor;
use motion::Motion;
pub use motion::Progress;
use timeline::{Event, Timeline};
use traps::Trap;

use super::calls::Callee;
use super::{Session, stacks};
use crate::compiler::ir::Known;
use crate::source::{Position, SourceFile};

pub enum Reply {
    Lines(Vec<String>),
    /// Call `advance` until it stops.
    Running,
    Quit,
}

pub struct Debugger {
    timeline: Timeline,
    /// The files of the command line.
    sources: Vec<Arc<SourceFile>>,
    traps: BTreeMap<usize, Trap>,
    traps_made: usize,
    motion: Option<Motion>,
    ended: bool,
    /// Whether the last motion went by instructions.
    in_detail: bool,
    /// Whether a stop is told without its source line and instruction, which the caller shows.
    pub is_brief: bool,
    /// The moment of the last exception that has been shown.
    thrown_at: Option<u64>,
    max_cycles: u64,
    output: Vec<u8>,
    /// The first address that `memory` shows.
    memory_view: u16,
}

impl Debugger {
    /// The machine stands at its first instruction.
    pub fn new(mut session: Session, max_cycles: Option<u64>) -> Self {
        session.map_source();
        Self {
            sources: session.sources().cloned().collect(),
            memory_view: session.target().value(Known::DataBase).unwrap_or(0),
            timeline: Timeline::new(session),
            traps: BTreeMap::new(),
            traps_made: 0,
            motion: None,
            ended: false,
            in_detail: false,
            is_brief: false,
            thrown_at: None,
            max_cycles: max_cycles.unwrap_or(u64::MAX),
            output: Vec::new(),
        }
    }

    pub fn session(&self) -> &Session {
        &self.timeline.now.session
    }

    fn cursor(&self) -> &Cursor {
        &self.timeline.now.cursor
    }

    /// Types keys, or with `None` ends the input.
    pub fn receive(&mut self, keys: Option<Vec<u8>>) {
        if keys.as_ref().is_none_or(|keys| !keys.is_empty()) {
            self.timeline.happen(Event::Keys(keys));
        }
    }

    /// What the program has printed since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    /// The end of what the program has printed up to the present moment.
    pub fn console(&self) -> &[u8] {
        &self.timeline.now.console
    }

    /// Where the program is in its source; before it gets there, the start of the first file.
    pub fn position(&self) -> Option<Position> {
        let start = || Some(Position::new(self.sources.first()?, 1, 1));
        views::position(self.session(), self.cursor()).or_else(start)
    }

    pub fn has_breakpoint_on(&self, line: &Position) -> bool {
        self.traps.values().any(|trap| trap.is_on_line(line))
    }

    pub fn registers(&self) -> String {
        views::registers(&self.session().machine)
    }

    /// From the bottom up.
    pub fn data_stack(&self) -> Option<Vec<u16>> {
        let (session, frames) = (self.session(), self.cursor().tracer.calls.frames());
        let in_handler = frames.iter().any(|it| it.callee == Callee::Interrupt);
        // A standalone program has none until its first word starts.
        stacks::data_stack(session, in_handler)
            .filter(|_| session.target().is_resident() || self.cursor().depth() > 0)
    }

    pub fn return_stack(&self) -> Vec<(u16, String)> {
        views::return_stack(self.session(), self.cursor())
    }

    /// The instructions that run next, or the cells of a thread, with their addresses.
    pub fn upcoming(&self, count: usize) -> Vec<(u16, String)> {
        views::upcoming(self.session(), self.cursor(), count)
    }

    /// From the address that was last shown or watched.
    pub fn memory(&self, size: u16, width: u16) -> Vec<String> {
        views::memory(&self.session().machine, self.memory_view, size, width)
    }
}
