//! The IR interpreter: it runs words at build time, and is the reference for the back ends.

use super::Front;
use super::fault::{self, Fault, Outcome};
use super::stack::{STACK_LIMIT, unreadable};
use crate::compiler::ir::{
    Byte, Cell, Definition, Known, Label, Op, Origin, Primitive, Step, WordId,
};
use crate::source::Diagnostic;

/// Steps that one build may run, so that an endless loop ends within seconds.
const STEP_LIMIT: u64 = 100_000_000;
/// Bounds the memory of a build, as does the limit on compiled words.
const WORD_LIMIT: u32 = 200_000;

/// Where a definition is being run: the word, and the index of its next step.
type Place = (WordId, usize);

impl Front {
    pub(super) fn execute(&mut self, word: WordId) -> Outcome {
        let floor = self.return_stack.len();
        let entered = self.enter(word);
        let mut place = entered.map_err(|fault| fault.blaming(&self.program[word].name))?;
        while let Some(current) = place {
            place = self.resume(current, floor).map_err(|fault| {
                let name = &self.program[current.0].name;
                let note = format!("while `{name}` ran at build time");
                let written = &self.program[self.as_written(current.0, floor)].name;
                fault.blaming(written).note(note + &self.callers(floor))
            })?;
        }
        Ok(())
    }

    /// The library word that the user wrote, and that has led to the `running` one.
    fn as_written(&self, running: WordId, floor: usize) -> WordId {
        let waiting = self.waiting(floor);
        let in_library = waiting.take_while(|&word| self.program[word].module.is_some());
        let public = in_library.filter(|&word| self.program[word].public);
        public.last().unwrap_or(running)
    }

    /// The words that wait on the return stack above `floor`, the nearest first.
    fn waiting(&self, floor: usize) -> impl Iterator<Item = WordId> {
        let cells = self.return_stack.iter().skip(floor).rev();
        cells.filter_map(|cell| match cell.origin {
            Origin::Return(word) => Some(word),
            _ => None,
        })
    }

    /// A line for each of the nearest words that wait on the return stack above `floor`.
    fn callers(&self, floor: usize) -> String {
        const SHOWN: usize = 10;
        let mut names = Vec::from_iter(self.waiting(floor).map(|word| &self.program[word].name));
        names.dedup();
        let line = |name| format!("\ncalled by `{name}`");
        names.into_iter().take(SHOWN).map(line).collect()
    }

    pub(super) fn count_step(&mut self) -> Outcome {
        self.steps += 1;
        if self.steps > STEP_LIMIT {
            let message = format!("still running after {STEP_LIMIT} steps: an endless loop?");
            return Err(Diagnostic::new(message).into());
        }
        if self.program.ids().next_back() > Some(WordId(WORD_LIMIT)) {
            return Err(Diagnostic::new(format!("there are over {WORD_LIMIT} definitions")).into());
        }
        Ok(())
    }

    /// Runs a word at once, or gives the start of the definition that has to be run.
    fn enter(&mut self, mut word: WordId) -> Outcome<Option<Place>> {
        loop {
            if let Some(action) = self.actions.get(&word) {
                return (action.run)(self).map(|()| None);
            }
            match self.program.known(word) {
                Some(Known::SlashMod) if self.divide_address()? => return Ok(None),
                Some(Known::AssembleInstruction) => self.note_instruction(),
                _ => {}
            }
            match self.program[word].definition {
                Definition::Colon(_) => {
                    self.guess_what_is_printed(word);
                    return Ok(Some((word, 0)));
                }
                Definition::Primitive(Primitive::Execute) => word = self.pop_word()?,
                Definition::Primitive(primitive) => {
                    return self.primitive(primitive).map(|()| None);
                }
                Definition::Constant(cell) => return self.push(cell).map(|()| None),
                Definition::Created { body, does } => {
                    self.push(body)?;
                    if !does.is_some_and(|does| self.program.is(does, Known::DeferAction)) {
                        return Ok(does.map(|does| (does, 0)));
                    }
                    // As on the target, a deferred word leaves no return address of its own.
                    self.count_step()?;
                    self.primitive(Primitive::Fetch)?;
                    word = self.pop_word()?;
                }
                Definition::None => return Err(self.cannot_run(word)),
            }
        }
    }

    fn cannot_run(&self, word: WordId) -> Fault {
        let name = &self.program[word].name;
        Fault::target_only(&match self.program[word].is_defined() {
            true => format!("`{name}` is machine code, which runs only on the target"),
            false => format!("`{name}` is not defined yet"),
        })
    }

    /// As `enter`. A fault in a word that the user's own `caller` names is that word's.
    fn call(&mut self, caller: WordId, callee: WordId) -> Outcome<Option<Place>> {
        self.enter(callee)
            .map_err(|fault| match self.program[caller].module {
                None => fault.blaming(&self.program[callee].name),
                Some(_) => fault,
            })
    }

    /// Runs one definition until it calls another or returns, and gives the place to go on from.
    fn resume(&mut self, (word, mut next): Place, floor: usize) -> Outcome<Option<Place>> {
        let Definition::Colon(steps) = self.program[word].definition.clone() else {
            return Err(self.cannot_run(word));
        };
        loop {
            self.count_step()?;
            let op = steps.get(next).map_or(Op::Exit, |step| step.op);
            next += 1;
            let jumps = match op {
                Op::Literal(cell) => self.push(cell).map(|()| false)?,
                Op::Call(callee) => match self.call(word, callee)? {
                    None => false,
                    start => {
                        let (value, origin) = (next as u16, Origin::Return(word));
                        return self.push_return(Cell { value, origin }).map(|()| start);
                    }
                },
                Op::Exit if self.return_stack.len() <= floor => return Ok(None),
                Op::Exit => return self.pop_return_address().map(Some),
                Op::Label(_) => false,
                Op::Jump(_) => true,
                Op::JumpIfZero(_) => !self.pop_flag()?,
                Op::Do => self.open_loop().map(|_| false)?,
                Op::QuestionDo(_) => self.open_loop()?,
                Op::Loop(_) => self.step_loop(1)?,
                Op::PlusLoop(_) => {
                    let step = self.pop_number()?;
                    self.step_loop(step)?
                }
            };
            if let Some(label) = op.label().filter(|_| jumps) {
                next = self.find_label(&steps, label, next);
            }
        }
    }

    /// Searches outward from the jump, as most are short. The search counts as steps taken.
    fn find_label(&mut self, steps: &[Step], label: Label, from: usize) -> usize {
        let outward = (0..=steps.len()).flat_map(|far| [from + far, from.wrapping_sub(far)]);
        let mut places = outward.filter(|&at| at < steps.len());
        let found = places.find(|&at| steps[at].op == Op::Label(label));
        let found = found.unwrap_or(steps.len());
        self.steps += found.abs_diff(from) as u64 / 4;
        found
    }

    fn push_return(&mut self, cell: Cell) -> Outcome {
        if self.return_stack.len() == STACK_LIMIT {
            let message = "return stack overflow: a runaway recursion?";
            return Err(Fault::new(fault::RETURN_STACK_OVERFLOW, message));
        }
        self.return_stack.push(cell);
        Ok(())
    }

    fn return_cell(&self, depth: usize) -> Outcome<Cell> {
        let cell = self.return_stack.iter().rev().nth(depth).copied();
        cell.ok_or_else(|| Fault::new(fault::RETURN_STACK_UNDERFLOW, "return stack underflow"))
    }

    pub(super) fn pop_return(&mut self) -> Outcome<Cell> {
        let cell = self.return_cell(0)?;
        self.return_stack.pop();
        Ok(cell)
    }

    fn pop_return_address(&mut self) -> Outcome<Place> {
        let cell = self.pop_return()?;
        match cell.origin {
            Origin::Return(word) => Ok((word, cell.value.into())),
            _ => Err(Fault::new(
                fault::RETURN_STACK_IMBALANCE,
                "a word left something on the return stack",
            )),
        }
    }

    /// Gives whether limit and start are equal.
    fn open_loop(&mut self) -> Outcome<bool> {
        let [limit, start] = self.take()?;
        if limit.origin != start.origin {
            self.decided(limit.known().and(start.known()), &[limit, start])?;
        }
        self.push_return(limit)?;
        self.push_return(start)?;
        Ok(limit.value == start.value)
    }

    /// Gives whether the loop goes on.
    fn step_loop(&mut self, step: u16) -> Outcome<bool> {
        let index = self.pop_return()?;
        let past_limit = index.value.wrapping_sub(self.return_cell(0)?.value);
        self.push_return(index.plus(step))?;
        let counter = (past_limit ^ 0x8000) as i16;
        Ok(counter.checked_add(step as i16).is_some())
    }

    fn primitive(&mut self, primitive: Primitive) -> Outcome {
        use Primitive::*;
        match primitive {
            Dup => self.take().and_then(|[a]| self.push_all(&[a, a])),
            Drop => self.pop().map(drop),
            Swap => self.take().and_then(|[a, b]| self.push_all(&[b, a])),
            Over => self.take().and_then(|[a, b]| self.push_all(&[a, b, a])),
            Rot => self.take().and_then(|[a, b, c]| self.push_all(&[b, c, a])),
            Pick => {
                let depth = self.pop_number()?.into();
                self.push(self.stack[self.below_top(depth)?])
            }
            Depth => self.push(self.stack.len() as u16),
            ToR => self.pop().and_then(|cell| self.push_return(cell)),
            FromR => self.pop_return().and_then(|cell| self.push(cell)),
            RFetch | I => self.push(self.return_cell(0)?),
            J => self.push(self.return_cell(2)?),
            Unloop => self.pop_return().and_then(|_| self.pop_return()).map(drop),
            Fetch | CFetch => {
                let address = self.pop()?;
                let byte = |at: Cell| self.read_byte(at).ok_or_else(|| unreadable(address));
                let bytes = match primitive {
                    Fetch => [byte(address)?, byte(address.plus(1))?],
                    _ => [byte(address)?, Byte::number(0)],
                };
                let cell = self.program.memory.join(bytes);
                self.push(self.decided(cell, &bytes.map(Byte::cell))?)
            }
            Store | CStore => {
                let [cell, address] = self.take()?;
                let width = if primitive == Store { 2 } else { 1 };
                self.store_bytes(address, &self.program.memory.halves(cell)[..width])
            }
            _ => self.compute(primitive),
        }
    }
}
