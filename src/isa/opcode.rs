//! Look-up in the opcode table, in both directions.

use super::table::ROWS;
use super::{Cpu, Mnemonic, Mode, Widths};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Opcode {
    pub code: u8,
    pub mnemonic: Mnemonic,
    pub mode: Mode,
    /// The fewest cycles that it takes: 8-bit registers, emulation mode, binary arithmetic, no
    /// page crossed and no conditional branch taken.
    pub cycles: u8,
}

impl Opcode {
    /// The whole instruction's length in bytes.
    pub const fn size(self, widths: Widths) -> u8 {
        let wide = matches!(self.mode, Mode::Immediate) && widths.is_wide(self.mnemonic);
        1 + self.mode.operand_size() + wide as u8
    }
}

struct Index {
    by_code: [Option<Opcode>; 256],
    by_name: [[Option<u8>; Mode::COUNT]; Mnemonic::ALL.len()],
}

static INDEXES: [Index; 3] = [index(Cpu::Nmos6502), index(Cpu::W65c02), index(Cpu::W65816)];

const fn index(cpu: Cpu) -> Index {
    let mut by_code = [None; 256];
    let mut by_name = [[None; Mode::COUNT]; Mnemonic::ALL.len()];
    let mut row = 0;
    while row < ROWS.len() {
        let (code, mnemonic, mode, cycles) = ROWS[row];
        let cycles = cycles[cpu as usize];
        if cycles != 0 {
            by_code[code as usize] = Some(Opcode {
                code,
                mnemonic,
                mode,
                cycles,
            });
            by_name[mnemonic as usize][mode as usize] = Some(code);
        }
        row += 1;
    }
    Index { by_code, by_name }
}

pub const fn encode(cpu: Cpu, mnemonic: Mnemonic, mode: Mode) -> Option<u8> {
    INDEXES[cpu as usize].by_name[mnemonic as usize][mode as usize]
}

/// `None` for the 6502's undocumented opcodes and the 65c02's reserved ones.
pub const fn decode(cpu: Cpu, opcode: u8) -> Option<Opcode> {
    INDEXES[cpu as usize].by_code[opcode as usize]
}

/// All that the CPU has, in numeric order.
pub fn opcodes(cpu: Cpu) -> impl Iterator<Item = Opcode> {
    INDEXES[cpu as usize].by_code.iter().flatten().copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_cpu_has_its_documented_number_of_opcodes() {
        assert_eq!(Cpu::ALL.map(|cpu| opcodes(cpu).count()), [151, 212, 256]);
    }

    #[test]
    fn encoding_undoes_decoding() {
        for cpu in Cpu::ALL {
            for opcode in opcodes(cpu) {
                assert_eq!(encode(cpu, opcode.mnemonic, opcode.mode), Some(opcode.code));
            }
        }
    }

    #[test]
    fn cycles_differ_between_cpus() {
        let cycles = |code| Cpu::ALL.map(|cpu| decode(cpu, code).unwrap().cycles);
        assert_eq!(cycles(0x6C), [5, 6, 5]);
        assert_eq!(cycles(0x1E), [7, 6, 7]);
    }

    #[test]
    fn every_mnemonic_is_found_by_name() {
        for &mnemonic in Mnemonic::ALL {
            let name = mnemonic.to_string();
            assert_eq!(Mnemonic::from_name(&name), Some(mnemonic));
            assert_eq!(Mnemonic::from_name(&name.to_uppercase()), Some(mnemonic));
        }
        assert_eq!(Mnemonic::from_name("ld"), None);
    }
}
