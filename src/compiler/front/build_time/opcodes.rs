//! Lays down the CPU's opcode table for `forth/modules/tools/opcodes.fs`, which describes it.

use std::collections::BTreeSet;

use super::BuildTimeWord;
use crate::compiler::front::Front;
use crate::compiler::front::fault::Outcome;
use crate::compiler::ir::Byte;
use crate::isa::{self, Cpu, Mnemonic, Mode, Opcode, Widths};

pub const WORDS: &[BuildTimeWord] = &[
    BuildTimeWord::new("mnemonics,", |f| f.lay(&Tables::of(f.cpu).mnemonics)),
    BuildTimeWord::new("forms,", |f| f.lay(&Tables::of(f.cpu).forms)),
    BuildTimeWord::new("opcodes,", |f| f.lay(&Tables::of(f.cpu).opcodes)),
];

const NO_INSTRUCTION: &str = "???";

const RELATIVE: u8 = 0x04;
const TWO_OPERANDS: u8 = 0x08;
const FOLLOWS_INDEX_WIDTH: u8 = 0x10;
const FOLLOWS_ACCUMULATOR_WIDTH: u8 = 0x20;
const NAMES_A_BIT: u8 = 0x40;

struct Tables {
    mnemonics: Vec<u8>,
    forms: Vec<u8>,
    opcodes: Vec<u8>,
}

impl Tables {
    fn of(cpu: Cpu) -> Self {
        let rows: Vec<(String, Vec<u8>)> = (0..=u8::MAX)
            .map(|code| match isa::decode(cpu, code) {
                Some(opcode) => (stem(opcode.mnemonic), form(cpu, opcode)),
                None => (NO_INSTRUCTION.into(), vec![0, 0]),
            })
            .collect();
        // The stem of no instruction sorts first, and must be there even if every opcode has one.
        let none = String::from(NO_INSTRUCTION);
        let stems: BTreeSet<&String> = rows.iter().map(|(stem, _)| stem).chain([&none]).collect();
        let forms: BTreeSet<&Vec<u8>> = rows.iter().map(|(_, form)| form).collect();
        let numbers = rows
            .iter()
            .map(|(stem, _)| stems.range::<&String, _>(..stem).count());
        let offsets = rows.iter().map(|(_, form)| {
            let before = forms.range::<&Vec<u8>, _>(..form);
            before.map(|form| form.len()).sum()
        });
        Self {
            opcodes: numbers.chain(offsets).map(|entry| entry as u8).collect(),
            mnemonics: stems.iter().flat_map(|stem| stem.bytes()).collect(),
            forms: forms.into_iter().flatten().copied().collect(),
        }
    }
}

/// Such as `lda.zx`.
pub fn name(opcode: Opcode) -> String {
    format!(
        "{}{}",
        opcode.mnemonic,
        suffix(opcode.mnemonic, opcode.mode)
    )
}

/// Three letters, of which only the first is a capital.
fn stem(mnemonic: Mnemonic) -> String {
    let name = mnemonic.to_string();
    name[..1].to_uppercase() + &name[1..3]
}

fn form(cpu: Cpu, Opcode { mnemonic, mode, .. }: Opcode) -> Vec<u8> {
    let widens = |accumulator: bool, index: bool| {
        let widths = Widths { accumulator, index };
        cpu == Cpu::W65816 && mode == Mode::Immediate && widths.is_wide(mnemonic)
    };
    let relative = [Mode::Relative, Mode::RelativeLong, Mode::ZeroPageRelative];
    let traits = [
        (RELATIVE, relative.contains(&mode)),
        (
            TWO_OPERANDS,
            matches!(mode, Mode::ZeroPageRelative | Mode::BlockMove),
        ),
        (FOLLOWS_INDEX_WIDTH, widens(false, true)),
        (FOLLOWS_ACCUMULATOR_WIDTH, widens(true, false)),
        (NAMES_A_BIT, mnemonic.to_string().len() > 3),
    ];
    // `brk` skips a signature byte.
    let size = mode.operand_size() + u8::from(mnemonic == Mnemonic::Brk);
    let bits = traits
        .iter()
        .filter(|(_, holds)| *holds)
        .map(|(bit, _)| bit);
    let suffix = suffix(mnemonic, mode);
    let head = [size + bits.sum::<u8>(), suffix.len() as u8];
    head.into_iter().chain(suffix.bytes()).collect()
}

fn suffix(mnemonic: Mnemonic, mode: Mode) -> &'static str {
    use Mode::*;
    match mode {
        // A bare `and` would hide Forth's.
        Absolute if mnemonic == Mnemonic::And => ".",
        Implied | Absolute | Relative | RelativeLong | ZeroPageRelative | BlockMove => "",
        Accumulator => ".a",
        Immediate => ".#",
        ZeroPage => ".z",
        ZeroPageX => ".zx",
        ZeroPageY => ".zy",
        AbsoluteX => ".x",
        AbsoluteY => ".y",
        Indirect => ".i",
        IndirectX => ".zxi",
        IndirectY => ".ziy",
        ZeroPageIndirect => ".zi",
        AbsoluteIndirectX => ".xi",
        Long => ".l",
        LongX => ".lx",
        IndirectLong => ".zil",
        IndirectLongY => ".zily",
        AbsoluteIndirectLong => ".il",
        StackRelative => ".s",
        StackRelativeIndirectY => ".siy",
    }
}

impl Front {
    fn lay(&mut self, bytes: &[u8]) -> Outcome {
        let bytes: Vec<Byte> = bytes.iter().copied().map(Byte::number).collect();
        self.append(&bytes)
    }
}
