//! The chain of Forth words that led to a run-time error.
//!
//! Following calls would slow every run, and by the time of the report an exception has unwound
//! the stack. So the failed run is repeated under observation, with nothing inlined.

use std::ops::ControlFlow;

use super::calls::{CallStack, Callee, Frame, Moment};
use super::code_map::{CodeMap, Kind, RoutineId};
use super::stacks::StackGuard;
use super::{NoKeys, Pause, Session};
use crate::compiler::Detail;
use crate::compiler::ir::Known;
use crate::emulator::{Memory, Observer, Registers};
use crate::source::Diagnostic;

/// The longest runs that are repeated with plain calls, and as they were: a second or so each.
const PLAIN_CYCLE_LIMIT: u64 = 50_000_000;
const CYCLE_LIMIT: u64 = 500_000_000;
/// How many times as long a run may take with plain calls.
const PLAIN_SLOWDOWN: u64 = 16;
/// Of a longer chain, only the two ends are shown.
const SHOWN_FRAMES: usize = 20;

/// Adds the chain as a note, if the error comes about again in the same way.
pub fn explain(session: &Session, mut error: Diagnostic) -> Diagnostic {
    let cycles = session.machine.cycles();
    let target = session.target();
    let has_words = session.code().routines().any(|it| it.kind == Kind::User);
    if cycles > CYCLE_LIMIT || !has_words && target.built().is_some() {
        return error;
    }
    let plainly = cycles <= PLAIN_CYCLE_LIMIT;
    let plain = plainly.then(|| repeat(session, &error, true)).flatten();
    let Some(repeat) = plain.or_else(|| repeat(session, &error, false)) else {
        return error;
    };
    let frames = repeat.frames;
    if !frames.is_empty() {
        let code = repeat.session.code();
        let mut words = frames.iter().filter(|frame| !frame.callee.is_library());
        let innermost = words.find_map(|frame| code.position_at(frame.at));
        error.position = error.position.or(innermost.cloned());
        let cause = repeat
            .stack_fault
            .map(|fault| format!("it began with a {fault}"));
        let lines = Vec::from_iter(cause.into_iter().chain(describe(&frames, code)));
        error.notes.insert(0, lines.join("\n"));
    }
    error
}

struct Repeat {
    session: Session,
    /// At the error, or at the fault of a stack that came before it.
    frames: Vec<Frame>,
    stack_fault: Option<&'static str>,
}

fn repeat(original: &Session, error: &Diagnostic, plainly: bool) -> Option<Repeat> {
    let target = original.target();
    let mut session = match plainly && !target.is_resident() {
        true => original.rerun(&target.rebuilt(Detail::Words)?)?,
        false => original.rerun(target)?,
    };
    session.map_source();
    let mut limit = original.machine.cycles();
    if plainly {
        session.compile_plain_calls();
        limit *= PLAIN_SLOWDOWN;
    }
    let place = |error: &Diagnostic| error.position.as_ref().map(ToString::to_string);
    let mut tracer = Tracer::new(&session);
    // A standalone program has no checks of its own.
    let mut guard = target.detail().map(|_| StackGuard::new(&session));
    let mut stack_fault = None;
    loop {
        let pause = session.advance_by(&mut NoKeys, |machine, console, scene| {
            let mut watcher = Watcher {
                tracer: &mut tracer,
                guard: guard.as_mut(),
                stack_fault: &mut stack_fault,
                code: scene.code,
            };
            machine.run_observed(console, limit, &mut watcher)
        });
        session.take_output();
        let frames = match pause {
            Pause::Failed(again)
                if (&again.message, place(&again)) == (&error.message, place(error)) =>
            {
                let throw = tracer.origin(&session);
                throw.map(|throw| throw.frames).unwrap_or_default()
            }
            Pause::Crashed(again) if place(&again) == place(error) => tracer.calls.frames(),
            Pause::CycleLimit if session.machine.registers() == original.machine.registers() => {
                tracer.calls.frames()
            }
            // Plain calls take more of the stack, so only the program as it was counts.
            Pause::Breakpoint if !plainly => tracer.calls.frames(),
            Pause::Crashed(_) | Pause::CycleLimit | Pause::Breakpoint => return None,
            Pause::Finished | Pause::InputEnded => return None,
            Pause::NeedsInput => {
                session.receive(None);
                continue;
            }
            _ => continue,
        };
        return Some(Repeat {
            session,
            frames,
            stack_fault,
        });
    }
}

/// One line for each frame, innermost first. Recursion takes one line.
pub(super) fn describe(frames: &[Frame], code: &CodeMap) -> Vec<String> {
    let runs = frames.chunk_by(|inner, outer| (inner.callee, inner.at) == (outer.callee, outer.at));
    let line = |(index, run): (usize, &[Frame])| {
        let frame = run[0];
        let link = if index == 0 { "in" } else { "called by" };
        let name = frame.callee.name(code);
        let inlined = code
            .inlined_at(frame.at)
            .filter(|_| !frame.callee.is_library());
        let mut line = format!("{link} `{}`", inlined.unwrap_or(&name));
        match (frame.callee, code.position_at(frame.at)) {
            (Callee::Word(_), Some(position)) => line += &format!(" at {position}"),
            (Callee::Address(_), _) => line += &format!(" at ${:04X}", frame.at),
            _ => {}
        }
        if inlined.is_some() {
            line += &format!(", inlined in `{name}`");
        }
        if run.len() > 1 {
            line += &format!(", {} times", run.len());
        }
        line
    };
    let mut lines: Vec<String> = runs.enumerate().map(line).collect();
    if lines.len() > SHOWN_FRAMES {
        let middle = SHOWN_FRAMES / 2..lines.len() - SHOWN_FRAMES / 2;
        let gap = format!("... {} more", middle.len());
        lines.splice(middle, [gap]);
    }
    lines
}

/// An exception as it was first thrown.
#[derive(Clone)]
pub(super) struct Throw {
    pub frames: Vec<Frame>,
    /// When the user's code last ran before it.
    pub cycles: u64,
    /// The kernel's `culprit`, which stays the same until the exception is caught.
    culprit: [u16; 2],
}

/// Follows calls and exceptions.
#[derive(Clone)]
pub(super) struct Tracer {
    pub calls: CallStack,
    thrower: Option<RoutineId>,
    culprit: Option<u16>,
    throw: Option<Throw>,
    last_in_word: u64,
}

impl Tracer {
    pub fn new(session: &Session) -> Self {
        let (target, code) = (session.target(), session.code());
        Self {
            calls: CallStack::new(target),
            thrower: code
                .address_of(Known::Unwinder.name())
                .map(|at| code.owner(at)),
            culprit: target.value(Known::Culprit),
            throw: None,
            last_in_word: 0,
        }
    }

    #[inline]
    pub fn observe(&mut self, now: Moment, listener: &mut impl super::calls::Listener) {
        self.calls.observe(now, listener);
        if self.calls.user_place().is_some() {
            self.last_in_word = now.cycles;
        } else if self.thrower == Some(now.code.owner(now.pc)) {
            self.note_throw(now.memory);
        }
    }

    /// `evaluate` and `include` catch an exception and throw it on; that is not a new one.
    fn note_throw(&mut self, memory: &Memory) {
        let (cycles, culprit) = (self.last_in_word, self.culprit(memory));
        let is_same = |throw: &Throw| (throw.cycles, throw.culprit) == (cycles, culprit);
        if !self.throw.as_ref().is_some_and(is_same) {
            self.throw = Some(self.throw_now(culprit));
        }
    }

    fn throw_now(&self, culprit: [u16; 2]) -> Throw {
        Throw {
            frames: self.calls.frames(),
            cycles: self.last_in_word,
            culprit,
        }
    }

    fn culprit(&self, memory: &Memory) -> [u16; 2] {
        [0, 2].map(|offset| self.culprit.map_or(0, |at| memory.peek_word(at + offset)))
    }

    /// Where the exception that has just been reported came from, if from a word of the user's.
    pub fn origin(&self, session: &Session) -> Option<Throw> {
        let culprit = self.culprit(session.machine.memory());
        let throw = match session.target().is_resident() {
            true => self.throw.clone(),
            // A standalone program ends without unwinding.
            false => Some(self.throw_now(culprit)),
        };
        throw.filter(|throw| throw.culprit == culprit && !throw.frames.is_empty())
    }
}

struct Watcher<'a> {
    tracer: &'a mut Tracer,
    guard: Option<&'a mut StackGuard>,
    stack_fault: &'a mut Option<&'static str>,
    code: &'a CodeMap,
}

impl Observer for Watcher<'_> {
    fn instruction(
        &mut self,
        registers: &Registers,
        opcode: u8,
        cycles: u64,
        memory: &Memory,
    ) -> ControlFlow<()> {
        *self.stack_fault = (self.guard.as_mut()).and_then(|guard| guard.check(registers, opcode));
        if self.stack_fault.is_some() {
            return ControlFlow::Break(());
        }
        let now = Moment::new(registers, opcode, cycles, memory, self.code);
        self.tracer.observe(now, &mut ());
        ControlFlow::Continue(())
    }

    fn interrupt(&mut self, registers: &Registers, cycles: u64) {
        self.tracer.calls.interrupt(registers, cycles, &mut ());
    }
}
