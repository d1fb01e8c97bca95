//! Machine code to text that the assembler takes back.

use std::fmt;

use super::{Cpu, Mnemonic, Mode, Opcode, Widths, decode, encode};

/// Walks over machine code, following `rep` and `sep`.
#[derive(Clone, Debug)]
pub struct Disassembler<'a> {
    cpu: Cpu,
    bytes: &'a [u8],
    address: u32,
    widths: Widths,
}

/// One instruction, or one byte that starts none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decoded<'a> {
    pub cpu: Cpu,
    pub address: u32,
    pub bytes: &'a [u8],
    /// `None` for an opcode that the CPU lacks or whose operand is cut off.
    pub opcode: Option<Opcode>,
}

impl<'a> Disassembler<'a> {
    /// `bytes` lie at `address`. Starts with [`Widths::usual`].
    pub fn new(cpu: Cpu, bytes: &'a [u8], address: u32) -> Self {
        let widths = Widths::usual(cpu);
        Self {
            cpu,
            bytes,
            address,
            widths,
        }
    }

    #[must_use]
    pub fn with_widths(self, widths: Widths) -> Self {
        Self { widths, ..self }
    }
}

impl<'a> Iterator for Disassembler<'a> {
    type Item = Decoded<'a>;

    fn next(&mut self) -> Option<Decoded<'a>> {
        let opcode = decode(self.cpu, *self.bytes.first()?)
            .filter(|opcode| usize::from(opcode.size(self.widths)) <= self.bytes.len());
        let size = opcode.map_or(1, |opcode| opcode.size(self.widths));
        let (bytes, rest) = self.bytes.split_at(size.into());
        if let (Some(opcode), &[_, operand]) = (opcode, bytes) {
            self.widths.track(opcode.mnemonic, operand);
        }
        let decoded = Decoded {
            cpu: self.cpu,
            address: self.address,
            bytes,
            opcode,
        };
        self.address = decoded.after(0);
        self.bytes = rest;
        Some(decoded)
    }
}

impl Decoded<'_> {
    /// The bytes after the opcode, as a number.
    pub fn operand(&self) -> u32 {
        let high_first = self.bytes[1..].iter().rev();
        high_first.fold(0, |value, &byte| value << 8 | u32::from(byte))
    }

    /// Where a branch, a direct jump or a direct call leads.
    pub fn target(&self) -> Option<u32> {
        let opcode = self.opcode?;
        let operand = self.operand();
        match (opcode.mnemonic, opcode.mode) {
            (_, Mode::Relative) => Some(self.after(operand as i8 as u32)),
            (_, Mode::ZeroPageRelative) => Some(self.after((operand >> 8) as i8 as u32)),
            (_, Mode::RelativeLong) => Some(self.after(operand)),
            (Mnemonic::Jmp | Mnemonic::Jsr, Mode::Absolute) => Some(self.bank() | operand),
            (Mnemonic::Jml | Mnemonic::Jsl, Mode::Long) => Some(operand),
            _ => None,
        }
    }

    /// The instruction as text, with the name that `name` gives in place of an address.
    pub fn text(&self, name: &dyn Fn(u32) -> Option<String>) -> String {
        let Some(Opcode { mnemonic, mode, .. }) = self.opcode else {
            return format!(".byte {}", hex(self.bytes[0].into(), 1));
        };
        let named = |address, size| name(address).unwrap_or_else(|| hex(address, size));
        let (operand, size) = (self.operand(), self.bytes.len() - 1);
        let target = self.target().unwrap_or(operand);
        let (first, second) = match mode {
            Mode::Implied => return mnemonic.to_string(),
            Mode::Accumulator => (String::new(), String::new()),
            Mode::Immediate | Mode::StackRelative | Mode::StackRelativeIndirectY => {
                (hex(operand, size), String::new())
            }
            Mode::Relative | Mode::RelativeLong => (named(target, 2), String::new()),
            Mode::ZeroPageRelative => (named(operand & 0xFF, 1), named(target, 2)),
            Mode::BlockMove => (hex(operand >> 8, 1), hex(operand & 0xFF, 1)),
            _ => {
                let address = name(target).unwrap_or_else(|| hex(operand, size));
                (
                    format!("{}{address}", self.size_prefix(mnemonic, mode)),
                    String::new(),
                )
            }
        };
        format!("{mnemonic} {}", mode.notation(&first, &second))
    }

    /// Marks an operand that an assembler would otherwise encode in fewer bytes.
    fn size_prefix(&self, mnemonic: Mnemonic, mode: Mode) -> &'static str {
        let (shorter, limit, prefix) = match mode {
            Mode::Absolute => (Mode::ZeroPage, 0xFF, "a:"),
            Mode::AbsoluteX => (Mode::ZeroPageX, 0xFF, "a:"),
            Mode::AbsoluteY => (Mode::ZeroPageY, 0xFF, "a:"),
            Mode::Long => (Mode::Absolute, 0xFFFF, "f:"),
            Mode::LongX => (Mode::AbsoluteX, 0xFFFF, "f:"),
            _ => return "",
        };
        let fits = self.operand() <= limit && encode(self.cpu, mnemonic, shorter).is_some();
        if fits { prefix } else { "" }
    }

    fn bank(&self) -> u32 {
        self.address & 0xFF_0000
    }

    /// The program counter wraps within its bank.
    fn after(&self, offset: u32) -> u32 {
        let end = self.address.wrapping_add(self.bytes.len() as u32);
        self.bank() | end.wrapping_add(offset) & 0xFFFF
    }
}

impl fmt::Display for Decoded<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.text(&|_| None))
    }
}

fn hex(value: u32, bytes: usize) -> String {
    format!("${value:0digits$x}", digits = 2 * bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listing(cpu: Cpu, bytes: &[u8]) -> String {
        let name = |address| (address == 0x8000).then(|| "start".to_owned());
        let lines = Disassembler::new(cpu, bytes, 0x8000).map(|line| line.text(&name));
        lines.collect::<Vec<_>>().join(" / ")
    }

    #[test]
    fn addresses_are_named() {
        assert_eq!(
            listing(
                Cpu::W65c02,
                &[0xD0, 0xFE, 0x20, 0x00, 0x80, 0x0F, 0x12, 0xF8, 0x80, 0x02]
            ),
            "bne start / jsr start / bbr0 $12,start / bra $800c"
        );
    }

    #[test]
    fn immediates_follow_the_register_widths() {
        assert_eq!(
            listing(
                Cpu::W65816,
                &[0xA9, 0, 0x80, 0xE2, 0x20, 0xA9, 1, 0xA2, 2, 0, 0x54, 1, 2]
            ),
            "lda #$8000 / sep #$20 / lda #$01 / ldx #$0002 / mvn #$02,#$01"
        );
    }

    #[test]
    fn unknown_and_cut_off_opcodes_are_data() {
        assert_eq!(
            listing(Cpu::Nmos6502, &[0x80, 0x0A, 0xAD]),
            ".byte $80 / asl a / .byte $ad"
        );
    }

    #[test]
    fn needlessly_long_operands_are_marked() {
        assert_eq!(
            listing(Cpu::W65816, &[0xAD, 1, 0, 0xB9, 1, 0, 0xAF, 1, 0, 0]),
            "lda a:$0001 / lda $0001,y / lda f:$000001"
        );
    }
}
