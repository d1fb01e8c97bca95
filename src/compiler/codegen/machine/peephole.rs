//! Replaces short runs of instructions by better ones.
//!
//! ```example peephole
//! b0:           │ b0:
//!   lda s0      │   inc s0
//!   clc         │   unless bne inc s1
//!   adc #1      │   rts s0, s1
//!   sta s0      │
//!   lda s1      │
//!   adc #0      │
//!   sta s1      │
//!   rts s0, s1  │
//! ```

use super::liveness::{After, Liveness};
use super::{A, Address, Argument, CARRY, Code, Index, Instruction, NZ, OVERFLOW, Temp, X, Y};
use crate::isa::Cpu;
use crate::isa::Mnemonic::{self, *};

const WINDOW: usize = 7;

/// The number of instructions to replace, and what by.
type Rewrite = Option<(usize, Vec<Step>)>;
/// A guard, a mnemonic and an argument.
type Step = (Option<Mnemonic>, Mnemonic, Argument);

const fn plain(mnemonic: Mnemonic, argument: Argument) -> Step {
    (None, mnemonic, argument)
}

const NONE: Argument = Argument::None;

pub fn run(code: &mut Code) {
    let (liveness, cpu) = (Liveness::of(code), code.cpu);
    for block in &mut code.blocks {
        let after = liveness.after_each(block);
        let old = std::mem::take(&mut block.instructions);
        let steps = old.iter().map(|instruction| {
            (
                if instruction.is(instruction.mnemonic) {
                    instruction.mnemonic
                } else {
                    Nop
                },
                instruction.argument,
            )
        });
        let steps: Vec<_> = steps.collect();
        let mut index = 0;
        while index < old.len() {
            let window = Window {
                cpu,
                steps: &steps[index..old.len().min(index + WINDOW)],
                after: &after[index..],
            };
            let Some((length, steps)) = window
                .in_place()
                .or_else(|| window.with_index_register())
                .or_else(|| window.on_accumulator())
            else {
                block.instructions.push(old[index].clone());
                index += 1;
                continue;
            };
            let source = &old[index + length - 1];
            block
                .instructions
                .extend(
                    steps
                        .into_iter()
                        .map(|(guard, mnemonic, argument)| Instruction {
                            guard,
                            ..source.instead(mnemonic, argument)
                        }),
                );
            index += length;
        }
    }
}

/// Drops `lda t; sta t` where the next instruction loads A anew.
pub fn drop_self_copies(instructions: &mut Vec<Instruction>) {
    let mut kept: Vec<Instruction> = Vec::new();
    for instruction in std::mem::take(instructions) {
        let repeats = |last: &Instruction| {
            last.is(Lda) && last.argument == instruction.argument && last.argument.temp().is_some()
        };
        if !(instruction.is(Sta) && kept.last().is_some_and(repeats)) {
            kept.push(instruction);
        }
    }
    *instructions = kept;
}

struct Window<'a> {
    cpu: Cpu,
    steps: &'a [(Mnemonic, Argument)],
    after: &'a [After],
}

impl Window<'_> {
    /// `steps` in place of the first `length` instructions, unless one of `spoilt` is still needed.
    fn replace(&self, length: usize, spoilt: &[Temp], steps: &[Step]) -> Rewrite {
        (!self.after[length - 1].has_any(spoilt)).then(|| (length, steps.to_vec()))
    }

    /// The amount of `adc #n` as a small signed number.
    fn amount(&self, argument: Argument) -> Option<i16> {
        let value = argument.as_number()?;
        Some(if self.cpu == Cpu::W65816 {
            value as i16
        } else {
            (value as i8).into()
        })
    }

    fn in_place(&self) -> Rewrite {
        let direct = |argument: Argument| argument.is_plain() && !argument.is_volatile();
        let updatable = |argument: Argument| {
            direct(argument)
                || !argument.is_volatile()
                    && matches!(
                        argument,
                        Argument::Memory(Address::Indexed(_, Index::Temp(X)), _)
                    )
        };
        let all = [A, NZ, CARRY, OVERFLOW];
        if let [
            (Lda, low),
            (Clc, _),
            (Adc, by),
            (Sta, low2),
            (Lda, high),
            (Adc, carry),
            (Sta, high2),
        ] = *self.steps
            && (low, high) == (low2, high2)
            && direct(low)
            && direct(high)
        {
            match (self.amount(by), self.amount(carry)) {
                (Some(1), Some(0)) => {
                    return self.replace(7, &all, &[plain(Inc, low), (Some(Bne), Inc, high)]);
                }
                (Some(-1), Some(-1)) => {
                    return self.replace(
                        7,
                        &all,
                        &[plain(Lda, low), (Some(Bne), Dec, high), plain(Dec, low)],
                    );
                }
                _ => {}
            }
        }
        match *self.steps {
            [(Lda, from), (Clc, _), (Adc, by), (Sta, to), ..] if from == to && updatable(to) => {
                let step = [(1, Inc), (-1, Dec)]
                    .into_iter()
                    .find(|(amount, _)| self.amount(by) == Some(*amount))?
                    .1;
                let reloaded = || {
                    self.replace(4, &[CARRY, OVERFLOW], &[plain(step, to), plain(Lda, to)])
                        .filter(|_| to.temp().is_some())
                };
                self.replace(4, &[A, CARRY, OVERFLOW], &[plain(step, to)])
                    .or_else(reloaded)
            }
            [(Lda, from), (mnemonic @ (Adc | Sbc), by), (Sta, to), ..]
                if from == to && direct(to) =>
            {
                match (mnemonic, self.amount(by)?) {
                    (Adc, 0) => self.replace(3, &all, &[(Some(Bcc), Inc, to)]),
                    (Adc, -1) | (Sbc, 0) => self.replace(3, &all, &[(Some(Bcs), Dec, to)]),
                    _ => None,
                }
            }
            [
                (Lda, from),
                (mnemonic @ (Asl | Lsr | Rol | Ror | Inc | Dec), NONE),
                (Sta, to),
                ..,
            ] if from == to && updatable(to) => self.replace(3, &[A], &[plain(mnemonic, to)]),
            _ => None,
        }
    }

    fn with_index_register(&self) -> Rewrite {
        let x = [Txa, Tax, Ldx, Stx, Cpx, Inx, Dex, Phx, Plx];
        let y = [Tya, Tay, Ldy, Sty, Cpy, Iny, Dey, Phy, Ply];
        self.with_register(X, x)
            .or_else(|| self.with_register(Y, y))
    }

    fn with_register(&self, register: Temp, mnemonics: [Mnemonic; 9]) -> Rewrite {
        let [from, to, load, store, compare, up, down, push, pull] = mnemonics;
        let stepped = |by: i16| {
            let step = plain(if by > 0 { up } else { down }, NONE);
            matches!(by.unsigned_abs(), 1..=3).then(|| vec![step; by.unsigned_abs().into()])
        };
        // `ldx abs,y` and `ldy abs,x` exist too.
        let loadable = |argument: Argument| match argument {
            Argument::Memory(Address::Indexed(_, index), _) => {
                index == Index::Temp(register.other_index())
            }
            _ => argument.is_plain(),
        };
        let can_push = self.cpu != Cpu::Nmos6502;
        match *self.steps {
            [(first, _), (Clc, _), (Adc, by), (last, _), ..] if (first, last) == (from, to) => {
                self.replace(4, &[A, CARRY, OVERFLOW], &stepped(self.amount(by)?)?)
            }
            [(first, _), (step @ (Inc | Dec), NONE), (last, _), ..]
                if (first, last) == (from, to) =>
            {
                let step = plain(if step == Inc { up } else { down }, NONE);
                self.replace(3, &[], &[step, plain(from, NONE)])
            }
            [(first, _), (Cmp, argument), ..] if first == from && argument.is_plain() => {
                self.replace(2, &[A], &[plain(compare, argument)])
            }
            [(first, _), (Sta, argument), ..] if first == from && argument.is_plain() => {
                self.replace(2, &[A, NZ], &[plain(store, argument)])
            }
            [(first, _), (Pha, _), ..] if first == from && can_push => {
                self.replace(2, &[A, NZ], &[plain(push, NONE)])
            }
            [(Pla, _), (last, _), ..] if last == to && can_push => {
                self.replace(2, &[A], &[plain(pull, NONE)])
            }
            [(Lda, argument), (last, _), ..] if last == to && loadable(argument) => {
                self.replace(2, &[A], &[plain(load, argument)])
            }
            _ => None,
        }
    }

    fn on_accumulator(&self) -> Rewrite {
        match *self.steps {
            [(Clc, _), (Adc, by), ..] if self.cpu != Cpu::Nmos6502 => match self.amount(by)? {
                1 => self.replace(2, &[CARRY, OVERFLOW], &[plain(Inc, NONE)]),
                -1 => self.replace(2, &[CARRY, OVERFLOW], &[plain(Dec, NONE)]),
                _ => None,
            },
            [(And, first), (And, second), ..] => {
                let mask = Argument::number(first.as_number()? & second.as_number()?);
                self.replace(2, &[], &[plain(And, mask)])
            }
            [
                (Sta, to @ Argument::Temp(_)),
                (shift @ (Asl | Lsr | Rol | Ror), updated),
                ..,
            ] if to == updated => self.replace(2, &[A], &[plain(shift, NONE), plain(Sta, to)]),
            _ => None,
        }
    }
}
