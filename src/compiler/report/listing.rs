//! The listing: each source line, with the instructions that came of it.
//!
//! ```text
//! ; sum.fs:2  : bump  1 total +! ;
//!   8012  E6 0A      5  inc $0A
//! ```

use std::collections::BTreeMap;

use crate::asm::{PlacedLine, PlacedSection, Symbol};
use crate::compiler::image::Built;
use crate::isa::{Cpu, Decoded, Disassembler, Mode, Widths};

const DATA_PER_ROW: usize = 16;

const HEADING: &str = "\
; address, bytes, cycles, instruction
; A `+` marks an instruction that may take longer: a branch that is taken, or a crossed page.
";

/// Whether a symbol is a jump target within a word.
fn is_internal(symbol: &str) -> bool {
    symbol
        .rsplit_once('@')
        .is_some_and(|(owner, label)| !owner.is_empty() && label.starts_with(char::is_alphanumeric))
}

fn hex(bytes: &[u8]) -> String {
    Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02X}"))).join(" ")
}

impl Built {
    /// The names worth having in a monitor. A user's word loses its number unless it shares its name.
    pub fn labels(&self) -> BTreeMap<Symbol, u16> {
        let mut labels = BTreeMap::new();
        for (symbol, &address) in self
            .linked
            .symbols
            .iter()
            .filter(|(symbol, _)| !is_internal(symbol.as_str()))
        {
            let name = symbol
                .as_str()
                .strip_prefix("data ")
                .unwrap_or(symbol.as_str());
            let plain = name
                .rsplit_once('#')
                .filter(|(stem, number)| !stem.is_empty() && number.parse::<u32>().is_ok());
            let name = plain
                .map(|(stem, _)| stem)
                .filter(|stem| !labels.contains_key(*stem))
                .unwrap_or(name);
            labels.insert(Symbol::new(name), address);
        }
        labels
    }

    pub fn listing(&self, cpu: Cpu) -> String {
        let lines = self.linked.lines.iter().filter(|line| line.size > 0);
        let lines: BTreeMap<_, _> = lines
            .map(|line| (usize::from(line.address), line))
            .collect();
        let mut sections = Vec::from_iter(
            self.linked
                .sections
                .iter()
                .filter(|section| section.size > 0),
        );
        sections.sort_by_key(|section| section.address);
        let listed = sections.into_iter().map(|section| {
            let start = usize::from(section.address);
            self.list_section(
                cpu,
                section,
                &Vec::from_iter(
                    lines
                        .range(start..start + section.size)
                        .map(|(_, line)| *line),
                ),
            )
        });
        [HEADING.into()].into_iter().chain(listed).collect()
    }

    fn list_section(&self, cpu: Cpu, section: &PlacedSection, lines: &[&PlacedLine]) -> String {
        let mut text = format!("\n{}:  ; {} bytes\n", section.name, section.size);
        let place = |line: &PlacedLine| {
            line.position
                .as_ref()
                .map(|position| (position.file.name().to_owned(), position.line))
        };
        let mut widths = Widths::usual(cpu);
        for run in
            lines.chunk_by(|a, b| a.is_instruction == b.is_instruction && place(a) == place(b))
        {
            let (first, size) = (run[0], run.iter().map(|line| line.size).sum());
            if let Some(position) = &first.position {
                let source = position.file.line(position.line).unwrap_or_default().trim();
                text += &format!("; {}:{}  {source}\n", position.file.name(), position.line);
            }
            let bytes: Vec<_> = (first.address..=u16::MAX)
                .take(size)
                .filter_map(|address| self.image.byte(address))
                .collect();
            if !first.is_instruction {
                for (row, address) in bytes
                    .chunks(DATA_PER_ROW)
                    .zip((usize::from(first.address)..).step_by(DATA_PER_ROW))
                {
                    text += &format!("  {address:04X}  {}\n", hex(row));
                }
                continue;
            }
            for decoded in Disassembler::new(cpu, &bytes, first.address.into()).with_widths(widths)
            {
                text += &format!(
                    "  {:04X}  {:11} {:>3} {decoded}\n",
                    decoded.address,
                    hex(decoded.bytes),
                    cycles(&decoded, widths)
                );
                if let Some(opcode) = decoded.opcode {
                    widths.track(opcode.mnemonic, decoded.operand() as u8);
                }
            }
        }
        text
    }
}

fn cycles(decoded: &Decoded, widths: Widths) -> String {
    use crate::isa::Mnemonic::*;
    let Some(opcode) = decoded.opcode else {
        return String::new();
    };
    let (mnemonic, mode) = (opcode.mnemonic, opcode.mode);
    let updates = matches!(mnemonic, Asl | Lsr | Rol | Ror | Inc | Dec | Trb | Tsb)
        && mode != Mode::Accumulator;
    let stores = matches!(mnemonic, Sta | Stz | Stx | Sty);
    let wide_access = match mnemonic {
        _ if updates => 2 * u8::from(widths.accumulator),
        Sta | Stz | Pha | Pla => widths.accumulator.into(),
        Stx | Sty | Phx | Phy | Plx | Ply => widths.index.into(),
        _ => widths.is_wide(mnemonic).into(),
    };
    let indexed_read =
        matches!(mode, Mode::AbsoluteX | Mode::AbsoluteY | Mode::IndirectY) && !stores && !updates;
    let varies = mnemonic.inverted().is_some()
        || mode == Mode::ZeroPageRelative
        || indexed_read && !widths.index;
    format!(
        "{}{}",
        opcode.cycles + wide_access + u8::from(indexed_read && widths.index),
        if varies { '+' } else { ' ' }
    )
}
