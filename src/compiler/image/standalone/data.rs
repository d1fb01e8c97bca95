//! Read-only tables, and the code that gives data space its first values.

use std::collections::{BTreeMap, BTreeSet};

use super::assembly::INITIALIZE;
use crate::asm::{Expr, Instruction, Item, Placement, Section, Symbol};
use crate::compiler::codegen::emit::{expression, immediate, implied};
use crate::compiler::codegen::machine::Temp;
use crate::compiler::codegen::storage::Storage;
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Byte, Known, Origin, Program};
use crate::compiler::optimize::Optimized;
use crate::isa::Mnemonic::{self, *};
use crate::isa::{Cpu, Mode};
use crate::source::Diagnostic;

/// Bytes that are set one by one rather than by a loop.
const FEW: usize = 3;
/// A run goes on over a gap that costs less than another loop would.
const GAP: u16 = 11;
const PAGE: usize = 0x100;
/// The 65816's status bits for 8-bit registers.
const NARROW_REGISTERS: u16 = 0x30;

/// Tells the program where its free data space lies, now that the back end has had its share.
pub fn preset_free_space(program: &mut Program) -> Result<(), Diagnostic> {
    for variable in [Known::Dp, Known::Fence] {
        program.preset(variable, 0, program.memory.here())?;
    }
    program.preset(Known::DictionaryEnd, 0, program.memory.limit().into())
}

pub fn tables(program: &Program, alive: &BTreeSet<Origin>) -> Result<Vec<Section>, Diagnostic> {
    let mut sections = Vec::new();
    for origin in alive {
        if let Origin::Table(table) = *origin {
            let mut section = Section::new(symbols::table(table), "strings and tables");
            section.placement = Placement::InOnePage;
            for &byte in program.memory.table(table) {
                section.push(Item::Byte(symbols::byte(program, byte)?));
            }
            sections.push(section);
        }
    }
    Ok(sections)
}

struct Initializer {
    section: Section,
    /// The bytes that the loops copy from.
    images: Vec<Item>,
    direct_page: u16,
}

/// Clears all data that is alive, sets what is not zero, and goes on to the main word.
pub fn initialization(
    program: &Program,
    cpu: Cpu,
    optimized: &Optimized,
    storage: &Storage,
) -> Result<Section, Diagnostic> {
    let (mut bytes, mut spared) = (BTreeMap::new(), BTreeSet::new());
    let library = BTreeSet::from_iter(program.memory.library_objects());
    for (id, start) in storage.addresses(program, &optimized.alive) {
        let contents = program.memory.object_bytes(id);
        // The library needs no buffer cleared, and assembly may have used one already.
        if (library.contains(&id) || optimized.module.exposed.contains(&id))
            && contents.iter().all(|&byte| byte == Byte::Unset)
        {
            spared.extend((start..=u16::MAX).take(contents.len()));
            continue;
        }
        for (address, &byte) in (start..=u16::MAX).zip(contents) {
            bytes.insert(address, symbols::byte(program, byte)?);
        }
    }
    for (slot, &low) in Temp::pages().zip(&storage.pages) {
        bytes.insert(storage.slot(slot).1 - 1, expression(program, low)?);
    }
    let mut this = Initializer {
        section: Section::new(INITIALIZE.into(), "initial data"),
        images: Vec::new(),
        direct_page: storage.direct_page(),
    };
    let switches = cpu == Cpu::W65816 && !bytes.is_empty();
    if switches {
        this.section.push(immediate(Sep, NARROW_REGISTERS));
    }
    let zero = Expr::Number(0);
    let all = Vec::from_iter(bytes.keys().copied());
    for stretch in all.chunk_by(|a, b| {
        b - a <= GAP
            && (*a < PAGE as u16) == (*b < PAGE as u16)
            && spared.range(a..b).next().is_none()
    }) {
        let set: Vec<_> = stretch
            .iter()
            .copied()
            .filter(|address| bytes[address] != zero)
            .collect();
        let mut runs: Vec<&[u16]> = set.chunk_by(|a, b| b - a <= GAP).collect();
        if stretch.len() - set.len() <= GAP.into() && (stretch.len() <= FEW || !set.is_empty()) {
            runs = vec![stretch];
        } else {
            this.clear(stretch[0], stretch[stretch.len() - 1]);
        }
        runs.into_iter().for_each(|run| this.set(run, &bytes));
    }
    if switches {
        this.section.push(immediate(Rep, NARROW_REGISTERS));
    }
    this.section.push(Instruction::new(
        Jmp,
        Mode::Absolute,
        symbols::code(program, optimized.module.main()).into(),
    ));
    this.images
        .into_iter()
        .for_each(|item| this.section.push(item));
    Ok(this.section)
}

impl Initializer {
    fn indexed(&mut self, mnemonic: Mnemonic, base: Expr) {
        self.section
            .push(Instruction::new(mnemonic, Mode::AbsoluteX, base));
    }

    /// Runs `body` with X from 0 up to `count`, which is at most a page.
    fn repeat(&mut self, count: usize, body: impl FnOnce(&mut Self)) {
        let top = Symbol::new(format!("{INITIALIZE} @{}", self.section.lines.len()));
        self.section.push(immediate(Ldx, 0));
        self.section.push(Item::Label(top.clone()));
        body(self);
        self.section.push(implied(Inx));
        if count < PAGE {
            self.section.push(immediate(Cpx, count as u16));
        }
        self.section.push(Item::Jump {
            condition: Some(Bne),
            target: top.into(),
        });
    }

    fn clear(&mut self, first: u16, last: u16) {
        let count = (usize::from(last - first) + 1).min(PAGE);
        let last_start = last - (count - 1) as u16;
        self.section.push(immediate(Lda, 0));
        self.repeat(count, |this| {
            (first..last_start)
                .step_by(PAGE)
                .chain([last_start])
                .for_each(|start| this.indexed(Sta, start.into()))
        });
    }

    fn set(&mut self, run: &[u16], bytes: &BTreeMap<u16, Expr>) {
        if run.len() <= FEW {
            let mut loaded = None;
            for address in run {
                if loaded.replace(&bytes[address]) != loaded {
                    self.section.push(immediate(Lda, bytes[address].clone()));
                }
                let on_page = address
                    .checked_sub(self.direct_page)
                    .filter(|&offset| usize::from(offset) < PAGE);
                let (mode, operand) = on_page.map_or((Mode::Absolute, *address), |offset| {
                    (Mode::ZeroPage, offset)
                });
                self.section
                    .push(Instruction::new(Sta, mode, operand.into()));
            }
            return;
        }
        for chunk in Vec::from_iter(run[0]..=run[run.len() - 1]).chunks(PAGE) {
            let image = Symbol::new(format!("{INITIALIZE} data {}", chunk[0]));
            self.images.push(Item::Label(image.clone()));
            self.images.extend(
                chunk.iter().map(|address| {
                    Item::Byte(bytes.get(address).cloned().unwrap_or(Expr::Number(0)))
                }),
            );
            self.repeat(chunk.len(), |this| {
                this.indexed(Lda, image.into());
                this.indexed(Sta, chunk[0].into());
            });
        }
    }
}
