//! Answers the resident Forth's requests.

use std::sync::Arc;

use super::Pause;
use super::balance::Balance;
use super::definitions::Definitions;
use super::failure::{self, Blame};
use super::mailbox::{self, HOST_FILE, Mailbox, Request, flag};
use super::script::{Next, Script};
use super::source_map::SourceMapper;
use super::streams::Streams;
use crate::compiler::ir::Known;
use crate::compiler::report::hints::{self, Hint};
use crate::emulator::Machine;
use crate::source::{Diagnostic, Kind, Position};
use crate::workbench::Target;
use crate::workbench::code_map::CodeMap;

#[derive(Clone)]
pub struct Resident {
    target: Arc<Target>,
    mailbox: Mailbox,
    script: Script,
    definitions: Definitions,
    pub code: Arc<CodeMap>,
    /// Counts the lines that have started outside any definition.
    pub lines_begun: u64,
    plain_calls: bool,
    mapper: Option<SourceMapper>,
    /// The inputs that `include` has set aside, outermost first.
    outer: Vec<OuterInput>,
    blame: Option<Blame>,
    error_text: String,
    console_open: bool,
}

#[derive(Clone)]
struct OuterInput {
    /// Of the file's name.
    position: Option<Position>,
    culprit: Vec<u8>,
    /// Addresses, and what they held.
    memory: Vec<(u16, Vec<u8>)>,
}

impl Resident {
    pub fn attach(
        target: &Arc<Target>,
        machine: &mut Machine,
        script: Script,
    ) -> Result<Self, Diagnostic> {
        let mailbox = Mailbox::of(target)?;
        for address in [mailbox.request, mailbox.unfinished, mailbox.unfinished + 1] {
            machine.watch_writes(address);
        }
        // The 65c02's optimizer keeps a count of its own.
        let closes_loops = target
            .value(Known::LoopCells)
            .or(target.value(Known::Queued));
        Ok(Self {
            target: Arc::clone(target),
            mailbox,
            console_open: script.is_only_console(),
            script,
            definitions: Definitions::new(Balance::new(closes_loops.is_some())),
            code: Arc::clone(target.code()),
            lines_begun: 0,
            plain_calls: false,
            mapper: None,
            outer: Vec::new(),
            blame: None,
            error_text: String::new(),
        })
    }

    pub fn is_request(&self, address: u16) -> bool {
        address == self.mailbox.request
    }

    /// Has definitions compiled as one call for each word, by the optimizer's own switch.
    pub fn compile_plain_calls(&mut self) {
        self.plain_calls = true;
    }

    pub fn map_source(&mut self, machine: &mut Machine) {
        self.mapper = Some(SourceMapper::attach(&self.target, &self.mailbox, machine));
    }

    /// Follows a write to `address`, and tells whether it was the host that watched it.
    pub fn notice_write(&mut self, address: u16, machine: &Machine) -> bool {
        let (at, position) = (&self.mailbox, self.position(machine));
        if address.wrapping_sub(at.unfinished) < 2 {
            self.definitions
                .follow(&mut self.code, machine, at, position);
            return true;
        }
        let is_its = |mapper: &&mut SourceMapper| mapper.watched().any(|it| it == address);
        let Some(mapper) = self.mapper.as_mut().filter(is_its) else {
            return false;
        };
        if let Some(position) = position.filter(|_| self.definitions.open().is_some()) {
            mapper.follow(address, machine, position, &mut self.code);
        }
        true
    }

    pub fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.definitions.warnings)
    }

    pub fn script(&self) -> &Script {
        &self.script
    }

    /// Where the word that is being interpreted stands in the source.
    pub fn position(&self, machine: &Machine) -> Option<Position> {
        let mut position = self.script.place()?.clone();
        let line = position.file.line(position.line)?.as_bytes();
        let (address, length) = mailbox::pair(machine, self.mailbox.culprit);
        let mut start = usize::from(address.wrapping_sub(self.mailbox.tib));
        if length == 0 {
            start = 0;
        } else if start >= line.len() {
            // The name is in a string under `evaluate`, so point at the last one parsed here.
            let parsed = usize::from(machine.peek_word(self.mailbox.to_in)).min(line.len());
            let before = line[..parsed].trim_ascii_end();
            let gap = before.iter().rposition(u8::is_ascii_whitespace);
            start = gap.map_or(0, |gap| gap + 1);
        }
        position.column = start as u32 + 1;
        Some(position)
    }

    /// A request that pauses with `NeedsInput` is still open, and must be served again.
    pub fn serve(&mut self, machine: &mut Machine, streams: &mut Streams) -> Option<Pause> {
        let (request, first, second) = self.mailbox.read(machine)?;
        let answer = match request {
            Request::Hosted if self.user_types() => return None,
            Request::Accept if self.console_open => return None,
            Request::Hosted => (0, 0),
            Request::NextLine => return self.next_line(machine, streams),
            Request::Accept => return self.mailbox.accept(machine, streams, first, second),
            Request::ErrorText => {
                self.error_text = mailbox::load_text(machine, (first, second));
                return None;
            }
            Request::Uncaught => return self.report(machine, streams, second as i16),
            Request::Open { once } => {
                let name = mailbox::load_text(machine, (first, second));
                self.open(machine, &name, once)
            }
            Request::Close => {
                self.close(machine, second as i16);
                return None;
            }
            Request::LineNumber => (0, self.script.place().map_or(0, |at| at.line as u16)),
            Request::Seek => {
                self.script.seek(second);
                return None;
            }
            Request::WantKey => return streams.want_key(),
            Request::Quit => {
                while let Some(outer) = self.outer.pop() {
                    self.script.close(outer.position);
                }
                if let Some(limit) = self
                    .target
                    .value(Known::NcLimit)
                    .filter(|_| self.plain_calls)
                {
                    machine.poke_word(limit, 0);
                }
                return None;
            }
            Request::Message(tag) => return Some(Pause::Message { tag, cell: second }),
        };
        self.mailbox.answer(machine, answer.0, answer.1);
        None
    }

    fn user_types(&self) -> bool {
        self.console_open && self.outer.is_empty()
    }

    fn next_line(&mut self, machine: &mut Machine, streams: &mut Streams) -> Option<Pause> {
        self.blame = None;
        let next = self.script.next(!self.outer.is_empty(), streams);
        let kind = if self.script.in_file() { HOST_FILE } else { 0 };
        let position = match next {
            Next::Line(position) => position,
            Next::NeedsInput => return Some(Pause::NeedsInput),
            Next::Finished => return Some(Pause::Finished),
            Next::Console => {
                let was_open = std::mem::replace(&mut self.console_open, true);
                return (!was_open).then_some(Pause::ConsoleOpens);
            }
            Next::EndOfFile => {
                self.mailbox.answer(machine, 0, flag(false));
                return self.unfinished_definition().map(Pause::Failed);
            }
        };
        let line = position.file.line(position.line).unwrap_or_default();
        self.lines_begun += u64::from(self.definitions.open().is_none());
        self.definitions.start_line(&position);
        let room = self.mailbox.tib_size;
        let length = line.len().min(usize::from(room) + 1) as u16;
        if length <= room {
            mailbox::store(machine, self.mailbox.tib, line.as_bytes());
        } else {
            // The kernel throws when it sees the length.
            let message = format!(
                "the line is too long: it has {} bytes, and this machine takes {room}",
                line.len()
            );
            self.blame(machine, failure::LINE_TOO_LONG).cause = Some(Diagnostic::new(message));
        }
        machine.poke_word(self.mailbox.source_kind, kind);
        self.mailbox.answer(machine, length, flag(true));
        None
    }

    fn unfinished_definition(&self) -> Option<Diagnostic> {
        let word = self.definitions.open().filter(|_| self.outer.is_empty())?;
        let mut error = Diagnostic::new(format!("the definition of `{}` has no `;`", word.name));
        error.position = word.position.clone();
        Some(error)
    }

    fn open(&mut self, machine: &mut Machine, name: &str, once: bool) -> (u16, u16) {
        let position = self.position(machine);
        match self.script.include(name, once) {
            Ok(true) => {}
            Ok(false) => return (flag(false), 0),
            Err(cause) => {
                self.blame(machine, failure::NO_SUCH_FILE).cause = Some(cause);
                return (flag(false), failure::NO_SUCH_FILE as u16);
            }
        }
        let at = &self.mailbox;
        let parts = [
            (at.source_text, 4),
            (at.to_in, 2),
            (at.tib, at.tib_size),
            (at.source_kind, 2),
        ];
        let save = |(address, length)| (address, mailbox::load(machine, address, length));
        self.outer.push(OuterInput {
            position,
            culprit: mailbox::load(machine, at.culprit, 4),
            memory: parts.map(save).into(),
        });
        machine.poke_word(at.source_kind, 0);
        (flag(true), 0)
    }

    fn close(&mut self, machine: &mut Machine, code: i16) {
        if code != 0 {
            self.blame(machine, code);
        }
        let Some(outer) = self.outer.pop() else {
            return;
        };
        for (address, bytes) in &outer.memory {
            mailbox::store(machine, *address, bytes);
        }
        if code == 0 {
            mailbox::store(machine, self.mailbox.culprit, &outer.culprit);
        }
        self.script.close(outer.position);
    }

    /// Notes the present place as the origin of an exception, unless that is known already.
    fn blame(&mut self, machine: &Machine, code: i16) -> &mut Blame {
        let culprit = mailbox::pair(machine, self.mailbox.culprit);
        let earlier = self.blame.take();
        let earlier = earlier.filter(|blame| (blame.code, blame.culprit) == (code, culprit));
        let includes = self.outer.iter().rev();
        let blame = earlier.unwrap_or_else(|| Blame {
            code,
            culprit,
            word: mailbox::load_text(machine, culprit),
            position: self.position(machine),
            cause: None,
            includes: includes
                .filter_map(|outer| outer.position.clone())
                .collect(),
        });
        self.blame.insert(blame)
    }

    fn report(&mut self, machine: &mut Machine, streams: &mut Streams, code: i16) -> Option<Pause> {
        let blame = self.blame(machine, code).clone();
        let text = match code {
            failure::ABORT_QUOTE => {
                mailbox::load_text(machine, mailbox::pair(machine, self.mailbox.abort_text))
            }
            _ if self.error_text.is_empty() => {
                let text = machine.system().and_then(|it| it.error_text(code));
                text.unwrap_or_default()
            }
            _ => std::mem::take(&mut self.error_text),
        };
        let mut error = blame.diagnostic(&text);
        let hint = match (&error.kind, self.target.built()) {
            (Kind::UndefinedWord(name), Some(built)) => {
                let newer = self.code.defined().map(|word| word.name.as_str());
                let cpu = self.target.board.cpu;
                hints::for_undefined(name, cpu, &built.program, &built.modules, newer)
            }
            _ => None,
        };
        error.notes.extend(hint.as_ref().map(Hint::to_string));
        if self.user_types() {
            // The machine tells of its own errors; the host adds only what it alone knows.
            if error.position.is_none() && blame.cause.is_none() {
                let hint = hint.filter(|hint| matches!(hint, Hint::AddModule { .. }));
                let hint = hint.map(|hint| format!("({hint}) ")).unwrap_or_default();
                streams.output.extend(hint.bytes());
                return Some(Pause::Reported(error));
            }
            streams.output.extend(format!("{error}\n").bytes());
        } else if self.script.ends_in_console() {
            self.script.abandon();
        }
        self.mailbox.answer(machine, 0, 0);
        Some(match self.user_types() {
            true => Pause::Reported(error),
            false => Pause::Failed(error),
        })
    }
}
