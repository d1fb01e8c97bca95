//! Running forwards to a goal, and backwards.

use super::cursor::Step;
use super::timeline::{State, stop_if};
use super::traps::Armed;
use super::{Debugger, views};
use crate::source::Diagnostic;
use crate::workbench::Pause;

#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Instruction,
    /// The next instruction of the same routine.
    InstructionOver,
    Line,
    LineOver,
    Out,
    Trap,
}

impl Goal {
    fn is_by_instruction(self) -> bool {
        matches!(self, Self::Instruction | Self::InstructionOver)
    }
}

/// A motion under way.
pub struct Motion {
    goal: Goal,
    repeats: u32,
    origin: Origin,
    armed: Armed,
}

#[derive(Clone, Copy)]
struct Origin {
    cycles: u64,
    depth: usize,
    s: u16,
    /// Whether the instruction there is a call.
    calling: bool,
}

pub enum Progress {
    Running,
    NeedsInput,
    /// It waits for a key, but has a timer or tasks to run meanwhile.
    Idling,
    /// With the lines that say why and where.
    Stopped(Vec<String>),
}

impl Origin {
    fn of(state: &State) -> Self {
        let registers = state.session.machine.registers();
        Self {
            cycles: state.cycles(),
            depth: state.cursor.depth(),
            s: registers.s,
            calling: views::is_call(&state.session.machine) || state.cursor.tracer.calls.at_cell(),
        }
    }

    fn reaches(self, goal: Goal, step: &Step) -> bool {
        let returned = step.depth < self.depth;
        match goal {
            Goal::Instruction => true,
            Goal::InstructionOver if self.calling && self.depth > 0 => {
                returned || step.in_word && step.depth == self.depth
            }
            Goal::InstructionOver => !self.calling || step.registers.s >= self.s,
            Goal::Line => step.line.is_some() || returned && step.in_word,
            Goal::LineOver => {
                step.line.is_some() && step.depth <= self.depth || returned && step.in_word
            }
            Goal::Out => returned && (step.in_word || step.depth == 0),
            Goal::Trap => false,
        }
    }
}

impl Debugger {
    /// Where nothing is known of source lines, instructions stand in for them.
    fn possible(&self, goal: Goal) -> Goal {
        match (goal, self.session().target().built()) {
            (Goal::Line, None) => Goal::Instruction,
            (Goal::LineOver, None) => Goal::InstructionOver,
            _ => goal,
        }
    }

    pub(super) fn start(&mut self, goal: Goal, repeats: u32) -> Result<(), String> {
        if self.ended {
            return Err("the program has ended; `back` and `restart` still work".into());
        }
        let now = &self.timeline.now;
        if goal == Goal::Out && now.cursor.depth() == 0 {
            return Err("no word of yours is running".into());
        }
        self.in_detail = goal.is_by_instruction();
        self.motion = Some(Motion {
            goal: self.possible(goal),
            repeats,
            origin: Origin::of(now),
            armed: Armed::new(&self.traps, &now.session),
        });
        Ok(())
    }

    pub fn is_running(&self) -> bool {
        self.motion.is_some()
    }

    /// Goes on with the motion for a few milliseconds.
    pub fn advance(&mut self) -> Progress {
        let Some(motion) = &mut self.motion else {
            return Progress::Stopped(Vec::new());
        };
        let (mut reason, origin) = (None, motion.origin);
        let (pause, output) = self.timeline.advance(self.max_cycles, &mut |step| {
            let fault = step.stack_fault.map(|fault| format!("error: {fault}"));
            reason = motion
                .armed
                .check(step)
                .or(fault)
                .filter(|_| step.cycles > origin.cycles);
            stop_if(
                reason.is_some()
                    || step.cycles > origin.cycles && origin.reaches(motion.goal, step),
            )
        });
        self.output.extend(output);
        match pause {
            Pause::Breakpoint if reason.is_none() && motion.repeats > 1 => {
                motion.repeats -= 1;
                motion.origin = Origin::of(&self.timeline.now);
                Progress::Running
            }
            Pause::Breakpoint => Progress::Stopped(self.stop(reason)),
            Pause::NeedsInput => Progress::NeedsInput,
            Pause::Idling if self.timeline.now.cycles() < self.max_cycles => Progress::Idling,
            Pause::CycleLimit if self.timeline.now.cycles() >= self.max_cycles => {
                let limit = self.max_cycles;
                self.end(format!("stopped at the limit of {limit} cycles"))
            }
            Pause::Finished => self.end("the program has ended".into()),
            Pause::InputEnded => {
                self.end("the program waits for a key, and the input has ended".into())
            }
            Pause::Failed(error) => match self.back_to_throw(&error, origin) {
                Some(lines) => Progress::Stopped(lines),
                None => self.end(format!("error: {error}")),
            },
            Pause::Reported(error) => {
                let lines = self.back_to_throw(&error, origin);
                lines.map_or(Progress::Running, Progress::Stopped)
            }
            Pause::Crashed(error) => {
                self.go_back(Goal::Instruction, 1);
                Progress::Stopped(self.stop(Some(format!("error: {}", error.message))))
            }
            _ => Progress::Running,
        }
    }

    /// An exception has unwound the stacks by the time it is known to be uncaught, so this goes
    /// back to the word that caused it. From there, the user may go on.
    fn back_to_throw(&mut self, error: &Diagnostic, origin: Origin) -> Option<Vec<String>> {
        let now = &self.timeline.now;
        let cycles = now.cursor.tracer.origin(&now.session)?.cycles;
        if self.thrown_at.replace(cycles) == Some(cycles) && origin.cycles >= cycles {
            return None;
        }
        self.timeline.go_back_to(cycles);
        Some(self.stop(Some(format!("error: {}", error.message))))
    }

    fn end(&mut self, reason: String) -> Progress {
        (self.motion, self.ended) = (None, true);
        Progress::Stopped(reason.lines().map(String::from).collect())
    }

    /// Ends any motion, and tells where the program is.
    pub fn stop(&mut self, reason: Option<String>) -> Vec<String> {
        self.motion = None;
        reason
            .into_iter()
            .chain(views::location(
                self.session(),
                self.cursor(),
                self.in_detail,
                self.is_brief,
            ))
            .collect()
    }

    /// Gives the reason for stopping, unless that is the goal.
    pub(super) fn go_back(&mut self, goal: Goal, repeats: u32) -> Option<String> {
        (self.ended, self.in_detail) = (false, goal.is_by_instruction());
        let (goal, mut reason) = (self.possible(goal), None);
        for _ in 0..repeats {
            let depth = self.timeline.now.cursor.depth();
            let found = self.timeline.search_back(|state| {
                let mut armed = Armed::new(&self.traps, &state.session);
                move |step: &Step| match goal {
                    Goal::Trap => armed.check(step).map(Some),
                    Goal::Line => step.line.map(|_| None),
                    Goal::LineOver => step.line.filter(|_| step.depth <= depth).map(|_| None),
                    _ => Some(None),
                }
            });
            let Some((cycles, trap)) = found else {
                return Some(self.timeline.go_to_start().into());
            };
            self.timeline.go_back_to(cycles);
            reason = trap;
        }
        reason
    }
}
