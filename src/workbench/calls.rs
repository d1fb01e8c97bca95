//! Works out from the stream of instructions which words are active.
//!
//! The CPU's stack cannot simply be read for that: it also holds loop counters and `>r` cells,
//! and a tail call leaves nothing on it. Each of the user's words gets a frame. The library word
//! that one of them calls gets a frame too, but what that calls within the library does not.

use super::Target;
use super::code_map::{CodeMap, Kind, RoutineId};
use crate::emulator::{Memory, Registers};

pub const JSR: u8 = 0x20;
const JSL: u8 = 0x22;
const JSR_INDEXED: u8 = 0xFC;
const RTI: u8 = 0x40;
const RTS: u8 = 0x60;
const RTL: u8 = 0x6B;
/// Bounds the frames of a program that calls and never returns, while its stack wraps round.
const DEPTH_LIMIT: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// Code of the user's.
    Word(RoutineId),
    Library(RoutineId),
    /// A helper that counts as a part of the word that calls it.
    Helper,
    /// A subroutine of an image that was not built here.
    Address(u16),
    Interrupt,
}

impl Callee {
    pub fn name(self, code: &CodeMap) -> String {
        match self {
            Self::Word(id) | Self::Library(id) => code.routine(id).name.clone(),
            Self::Address(at) => code.describe(at).unwrap_or_else(|| format!("${at:04X}")),
            Self::Helper => "(helper)".into(),
            Self::Interrupt => "(interrupt)".into(),
        }
    }

    pub fn is_library(self) -> bool {
        matches!(self, Self::Library(_) | Self::Helper)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub callee: Callee,
    /// The address that it last ran at; in threaded code, that of the cell.
    pub at: u16,
    entry: u16,
    /// S on entry. The frame is over once S is above it.
    floor: u16,
    threaded: bool,
}

/// Hears of each frame as it comes and goes.
pub trait Listener {
    fn enter(&mut self, _callee: Callee, _cycles: u64) {}
    fn leave(&mut self, _callee: Callee, _cycles: u64) {}
}

impl Listener for () {}

/// An inner interpreter: at `dispatch`, the cell at `ip` plus Y is the address of the next cell.
#[derive(Clone, Copy, Debug)]
pub struct Threading {
    pub dispatch: u16,
    pub ip: u16,
}

/// The instruction that is about to run.
#[derive(Clone, Copy)]
pub struct Moment<'a> {
    pub pc: u16,
    pub s: u16,
    y: u16,
    pub opcode: u8,
    emulation: bool,
    pub cycles: u64,
    pub memory: &'a Memory,
    pub code: &'a CodeMap,
}

impl<'a> Moment<'a> {
    #[inline(always)]
    pub fn new(
        registers: &Registers,
        opcode: u8,
        cycles: u64,
        memory: &'a Memory,
        code: &'a CodeMap,
    ) -> Self {
        Self {
            pc: registers.pc,
            s: registers.s,
            y: registers.y,
            opcode,
            emulation: registers.emulation,
            cycles,
            memory,
            code,
        }
    }
}

#[derive(Clone)]
pub struct CallStack {
    frames: Vec<Frame>,
    threading: Option<Threading>,
    /// Whether only `jsr` makes frames, as nothing is known of the code.
    foreign: bool,
    owner: RoutineId,
    /// Whether the innermost frame is the user's, and the CPU is in its code.
    in_word: bool,
    last_pc: u16,
    last_opcode: u8,
    /// Whether the last instruction was a call or a return.
    transferring: bool,
}

impl CallStack {
    pub fn new(target: &Target) -> Self {
        Self {
            frames: Vec::new(),
            threading: target.threading(),
            foreign: target.built().is_none(),
            owner: RoutineId::NONE,
            in_word: false,
            last_pc: 0,
            last_opcode: 0,
            transferring: false,
        }
    }

    /// Innermost first, without helpers.
    pub fn frames(&self) -> Vec<Frame> {
        let mut frames = self.frames.clone();
        if let Some(top) = frames.last_mut().filter(|_| self.in_word) {
            top.at = self.place();
        }
        frames.retain(|frame| frame.callee != Callee::Helper);
        frames.reverse();
        frames
    }

    /// Where in the user's code the CPU is now, if it is there or is about to fetch a cell of it.
    pub fn user_place(&self) -> Option<u16> {
        (self.in_word && (!self.in_thread() || self.at_cell())).then(|| self.place())
    }

    fn in_thread(&self) -> bool {
        self.frames.last().is_some_and(|top| top.threaded)
    }

    /// Whether the inner interpreter is about to fetch a cell of one of the user's threads.
    pub fn at_cell(&self) -> bool {
        self.in_word
            && self
                .threading
                .is_some_and(|inner| inner.dispatch == self.last_pc)
    }

    /// S as it was when the outermost word was entered.
    pub fn floor(&self) -> Option<u16> {
        self.frames.first().map(|frame| frame.floor)
    }

    fn place(&self) -> u16 {
        let thread = self.frames.last().filter(|top| top.threaded);
        thread.map_or(self.last_pc, |top| top.at)
    }

    #[inline(always)]
    pub fn observe(&mut self, now: Moment, listener: &mut impl Listener) {
        let pc = now.pc;
        let dispatching = self.threading.is_some_and(|inner| inner.dispatch == pc);
        if self.transferring || now.code.owner(pc) != self.owner || dispatching {
            self.follow(now, dispatching, listener);
        }
        self.last_pc = pc;
        self.last_opcode = now.opcode;
        self.transferring = TRANSFERS[usize::from(now.opcode)];
    }

    pub fn interrupt(&mut self, registers: &Registers, cycles: u64, listener: &mut impl Listener) {
        self.leave_word();
        // The instruction that was to come is never shown, so a return may be outstanding.
        self.unwind_to(registers.s, cycles, listener);
        self.push(
            Callee::Interrupt,
            0,
            registers.s.wrapping_sub(1),
            cycles,
            listener,
        );
        (self.last_opcode, self.transferring) = (0, true);
    }

    fn follow(&mut self, now: Moment, dispatching: bool, listener: &mut impl Listener) {
        let (pc, s, cycles) = (now.pc, now.s, now.cycles);
        self.leave_word();
        self.owner = now.code.owner(pc);
        // A threaded `does>` takes two return addresses off the stack on its way to the action.
        if self.threading.is_some()
            && let [.., word, helper] = &mut self.frames[..]
            && (word.callee, word.threaded) == (Callee::Word(self.owner), false)
        {
            word.floor = word.floor.max(s);
            helper.floor = word.floor;
        }
        self.unwind_to(s, cycles, listener);
        let called = match self.last_opcode {
            JSL | JSR_INDEXED => !now.emulation,
            opcode => opcode == JSR,
        };
        if self.foreign {
            if called {
                self.push(Callee::Address(pc), pc, s, cycles, listener);
            }
            self.in_word = true;
            return;
        }
        if let Some(inner) = self.threading.filter(|_| dispatching) {
            let ip = now.memory.peek_word(inner.ip).wrapping_add(now.y);
            let word = now.code.owner(ip);
            if now.code.routine(word).kind == Kind::User {
                self.continue_thread(word, ip, now, listener);
            }
            return;
        }
        let callee = match now.code.routine(self.owner).kind {
            Kind::User => return self.arrive(called, now, listener),
            Kind::Public => Callee::Library(self.owner),
            Kind::Private => Callee::Helper,
        };
        if let Some(&Frame {
            callee: Callee::Word(_),
            floor,
            ..
        }) = self.frames.last()
        {
            self.push(callee, pc, floor, cycles, listener);
        }
    }

    fn leave_word(&mut self) {
        if std::mem::take(&mut self.in_word)
            && let Some(top) = self.frames.last_mut().filter(|top| !top.threaded)
        {
            top.at = self.last_pc;
        }
    }

    /// The CPU is in machine code of the user's, after a call, a jump or a return.
    fn arrive(&mut self, called: bool, now: Moment, listener: &mut impl Listener) {
        let (pc, s) = (now.pc, now.s);
        let callee = Callee::Word(self.owner);
        self.in_word = true;
        match self.innermost(callee) {
            Some((index, frame)) if !called && !frame.threaded && pc > frame.entry => {
                return self.truncate(index + 1, now.cycles, listener);
            }
            // Tail calls that go round in a circle reuse their frames.
            Some((index, frame)) if frame.floor == s && !frame.threaded => {
                self.truncate(index, now.cycles, listener);
            }
            _ => {}
        }
        self.push(callee, pc, s, now.cycles, listener);
    }

    fn continue_thread(
        &mut self,
        word: RoutineId,
        ip: u16,
        now: Moment,
        listener: &mut impl Listener,
    ) {
        let callee = Callee::Word(word);
        match self.innermost(callee) {
            Some((index, _)) => self.truncate(index + 1, now.cycles, listener),
            None => self.push(callee, ip, now.s, now.cycles, listener),
        }
        if let Some(top) = self.frames.last_mut() {
            // The word's code field has pushed the caller's `ip` since the frame was made.
            if !std::mem::replace(&mut top.threaded, true) {
                top.floor = now.s;
            }
            top.at = ip;
        }
        self.in_word = true;
    }

    fn innermost(&self, callee: Callee) -> Option<(usize, Frame)> {
        let mut frames = self.frames.iter().copied().enumerate();
        frames.rfind(|(_, frame)| frame.callee == callee)
    }

    fn push(
        &mut self,
        callee: Callee,
        at: u16,
        floor: u16,
        cycles: u64,
        listener: &mut impl Listener,
    ) {
        if self.frames.len() == DEPTH_LIMIT {
            self.truncate(0, cycles, listener);
        }
        listener.enter(callee, cycles);
        self.frames.push(Frame {
            callee,
            at,
            entry: at,
            floor,
            threaded: false,
        });
    }

    #[inline]
    fn unwind_to(&mut self, s: u16, cycles: u64, listener: &mut impl Listener) {
        while let Some(frame) = self.frames.pop_if(|frame| frame.floor < s) {
            listener.leave(frame.callee, cycles);
        }
    }

    /// Ends all but the outermost `kept` frames.
    pub fn truncate(&mut self, kept: usize, cycles: u64, listener: &mut impl Listener) {
        for frame in self.frames.drain(kept..).rev() {
            listener.leave(frame.callee, cycles);
        }
    }
}

/// The opcodes after which the frames may change although the routine does not.
const TRANSFERS: [bool; 256] = {
    let mut table = [false; 256];
    let mut opcode = 0;
    while opcode < table.len() {
        table[opcode] = matches!(opcode as u8, JSR | JSL | JSR_INDEXED | RTI | RTS | RTL);
        opcode += 1;
    }
    table
};
