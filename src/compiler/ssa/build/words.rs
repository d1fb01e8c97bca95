//! What a call of each kind of word becomes.

use super::Builder;
use crate::compiler::ir::{Definition, Known, Primitive, Program, WordId};
use crate::compiler::ssa::ENTRY;
use crate::compiler::ssa::{Binary, Exit, Instruction, Op, Operand, Relation, Test, Value, Width};
use crate::compiler::stack::effects::{Effect, PICK_LIMIT};

/// Words that `forth/standalone` leaves for the compiler to supply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intrinsic {
    Try,
    Unwind,
    SetDepth,
    Returned,
}

impl Intrinsic {
    pub fn of(program: &Program, word: WordId) -> Option<(Self, Effect)> {
        Some(match program.known(word)? {
            Known::Try => (Self::Try, Effect::Unknown),
            Known::Unwind => (Self::Unwind, Effect::Halts { inputs: 0 }),
            Known::SetDepth => (Self::SetDepth, Effect::Unknown),
            Known::Returned => (Self::Returned, Effect::fixed(2, 0)),
            _ => return None,
        })
    }
}

impl Builder<'_> {
    pub(super) fn call(&mut self, word: WordId) {
        match self.care_for(word) {
            Some(care) => self.call_recursively(word, care),
            None => self.call_plainly(word),
        }
    }

    pub(super) fn call_plainly(&mut self, word: WordId) {
        let context = self.context;
        if let Some((intrinsic, _)) = Intrinsic::of(context.program, word) {
            return self.intrinsic(intrinsic, word);
        }
        let effect = context.effects.of(word);
        let (inputs, _) = effect.counts().unwrap_or_default();
        if context.stack.is_none() && self.may_lack_inputs(word, inputs) {
            // The word's own token finds out how many cells there are.
            let original = *context.originals.get(&word).unwrap_or(&word);
            return self.call_resident(original, Effect::Unknown);
        }
        if self.is_left_to_resident(word) {
            return self.call_resident(word, effect);
        }
        match context.program[word].definition {
            _ if context.refused.contains(&word) => self.refuse(word),
            _ if context.dispatch.sites.contains_key(&word) => {
                if effect.counts().is_some() {
                    return self.invoke_word(Op::Dispatch(word), word);
                }
                self.dispatch_on_real_stack(Op::Dispatch(word));
            }
            Definition::Primitive(primitive) => self.primitive(primitive),
            Definition::Colon(_) => self.invoke_word(Op::Call(word), word),
            _ if context.program[word].assembly.is_some() => self.assembly(word, effect),
            _ => self.refuse(word),
        }
    }

    /// Code that an `execute` may never choose is no reason to refuse the program, so it throws.
    fn refuse(&mut self, word: WordId) {
        let is_doubtful = self.context.only_by_token.contains(&self.word);
        match self.context.program.find(Known::LacksDictionary) {
            Some(thrower) if is_doubtful => self.stop(Op::Call(thrower)),
            _ if self.context.is_vetted => self.finish(Exit::Unreachable),
            _ => self.stop(Op::Refused(word)),
        }
    }

    fn invoke_word(&mut self, op: Op, word: WordId) {
        let effect = self.context.effects.of(word);
        let (inputs, _) = effect.counts().unwrap_or_default();
        let loan = self.take_inputs(word, inputs);
        self.invoke(op, effect);
        self.settle(loan);
    }

    fn invoke(&mut self, op: Op, effect: Effect) {
        let (inputs, outputs) = effect.counts().unwrap_or_else(|| {
            self.keep_exactly(0);
            (0, 0)
        });
        let arguments = self.take_cells(inputs);
        let results = self.emit(op, &arguments, outputs);
        self.data.extend(results);
        if let Effect::Halts { .. } = effect {
            self.finish(Exit::Unreachable);
        }
    }

    fn dispatch_on_real_stack(&mut self, op: Op) {
        let token = self.pop();
        self.keep_exactly(0);
        self.emit(op, &[token], 0);
    }

    fn assembly(&mut self, word: WordId, effect: Effect) {
        if effect.counts() == Some((0, 0)) {
            return self.invoke(Op::Assembly(word), effect);
        }
        let (inputs, outputs) = effect.counts().unwrap_or((self.data.len(), 0));
        let arguments = self.take_cells(inputs);
        let beneath = std::mem::replace(&mut self.data, arguments);
        self.keep_exactly(0);
        let before = self.stack_pointer();
        let after = self.emit(Op::Assembly(word), &[before], 1)[0];
        self.set_stack_pointer(after);
        self.keep_exactly(outputs);
        self.data.splice(..0, beneath);
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic, word: WordId) {
        match intrinsic {
            Intrinsic::Unwind => self.stop(Op::Unwind),
            Intrinsic::Try => self.dispatch_on_real_stack(Op::Try(word)),
            Intrinsic::Returned if self.context.is_vetted => _ = self.take::<2>(),
            Intrinsic::Returned => self.invoke(Op::Returned, Effect::fixed(2, 0)),
            Intrinsic::SetDepth => {
                let depth = self.pop();
                self.keep_exactly(0);
                let bytes = self.binary(
                    Binary::ShiftLeft,
                    depth,
                    Operand::number(self.real_stack().cell_shift()),
                );
                let offset = self.binary(
                    Binary::Subtract,
                    Operand::number(self.real_stack().empty),
                    bytes,
                );
                self.set_stack_pointer(offset);
            }
        }
    }

    fn shuffle<const N: usize>(&mut self, order: &[usize]) {
        let cells = self.take::<N>();
        self.data.extend(order.iter().map(|&index| cells[index]));
    }

    fn primitive(&mut self, primitive: Primitive) {
        use Primitive::*;
        let width = if matches!(primitive, Fetch | Store) {
            Width::Cell
        } else {
            Width::Byte
        };
        let result = match primitive {
            Dup => return self.shuffle::<1>(&[0, 0]),
            Drop => return self.shuffle::<1>(&[]),
            Swap => return self.shuffle::<2>(&[1, 0]),
            Over => return self.shuffle::<2>(&[0, 1, 0]),
            Rot => return self.shuffle::<3>(&[1, 2, 0]),
            Pick => self.pick(),
            Depth => {
                self.keep_exactly(0);
                let offset = self.stack_pointer();
                let bytes = self.binary(
                    Binary::Subtract,
                    Operand::number(self.real_stack().empty),
                    offset,
                );
                self.binary(
                    Binary::ShiftRightSigned,
                    bytes,
                    Operand::number(self.real_stack().cell_shift()),
                )
            }
            ToR => {
                let cell = self.pop();
                return self.returns.push(cell);
            }
            FromR => self.pop_return(),
            RFetch | I => self.peek_return(0),
            J => self.peek_return(2),
            Unloop => return (0..2).for_each(|_| _ = self.pop_return()),
            Halve => {
                let cell = self.pop();
                self.binary(Binary::ShiftRightSigned, cell, Operand::number(1))
            }
            Equal => return self.invoke(Op::Compare(Relation::Equal), Effect::fixed(2, 1)),
            Less => return self.invoke(Op::Compare(Relation::Less), Effect::fixed(2, 1)),
            UnsignedLess => return self.invoke(Op::Compare(Relation::Below), Effect::fixed(2, 1)),
            UmStar => return self.invoke(Op::WideMultiply, Effect::fixed(2, 2)),
            UmSlashMod => return self.divide(),
            Fetch | CFetch => {
                let address = self.pop();
                match self.local(address) {
                    Some(local) => self.emit(Op::Copy, &[local.into()], 1)[0],
                    None => self.load(width, address),
                }
            }
            Store | CStore => {
                let [value, address] = self.take();
                return match self.local(address) {
                    Some(local) => self.assign(local, value),
                    None => self.store(width, value, address),
                };
            }
            Execute => unreachable!("every `execute` has been given a site"),
            Add | Subtract | Multiply | And | Or | Xor | ShiftLeft | ShiftRight => {
                let mut pairs = Binary::PRIMITIVES.into_iter();
                let (binary, _) = pairs
                    .find(|pair| pair.1 == primitive)
                    .expect("each is in the table");
                return self.invoke(Op::Binary(binary), Effect::fixed(2, 1));
            }
        };
        self.data.push(result);
    }

    /// Every word saves and restores the locals that it uses, so each function may have its own.
    fn local(&mut self, address: Operand) -> Option<Value> {
        let home = self.context.program.value(Known::LocalCells)?;
        let cell = address
            .constant()
            .filter(|cell| cell.origin == home.origin)?;
        if !self.locals.contains_key(&cell) {
            let local = self.function.new_value();
            self.locals.insert(cell, local);
            self.function[ENTRY]
                .instructions
                .insert(0, Instruction::copy(Operand::number(0), local));
        }
        Some(self.locals[&cell])
    }

    pub(super) fn assign(&mut self, local: Value, operand: Operand) {
        if let Some(block) = self.current {
            self.function[block]
                .instructions
                .push(Instruction::copy(operand, local));
        }
    }

    fn pick(&mut self) -> Operand {
        let depth = self.pop();
        let held = |depth: u16| !self.uses_real_stack || usize::from(depth) < self.data.len();
        if let Some(depth) = depth
            .known()
            .filter(|&depth| depth <= PICK_LIMIT && held(depth))
        {
            return self.data[self.data.len() - 1 - usize::from(depth)];
        }
        self.keep_exactly(0);
        let top = self.stack_pointer();
        let distance = self.binary(
            Binary::ShiftLeft,
            depth,
            Operand::number(self.real_stack().cell_shift()),
        );
        let offset = self.moved(top, distance);
        self.load_cell(offset, 0)
    }

    fn divide(&mut self) {
        let [low, high, divisor] = self.take();
        let thrower = self.context.program.find(Known::DivisionByZero);
        if let Some(thrower) = thrower.filter(|_| !matches!(divisor.known(), Some(1..))) {
            self.branch(Test::nonzero(divisor).negated(), |builder| {
                builder.stop(Op::Call(thrower))
            });
        }
        let results = self.emit(Op::Divide, &[low, high, divisor], 2);
        self.data.extend(results);
    }
}
