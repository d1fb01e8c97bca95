//! What each instruction of the 8-bit CPUs does.

use super::Core;
use crate::emulator::cpu::status::Status;
use crate::emulator::cpu::{Interrupt, decimal, flag};
use crate::emulator::{Fault, Stop};
use crate::isa::Mnemonic::{self, *};
use crate::isa::Mode;

impl<const CMOS: bool> Core<'_, CMOS> {
    #[inline(always)]
    pub fn execute(&mut self, mnemonic: Mnemonic, mode: Mode, cycles: u8, operand: u16) {
        if matches!(mnemonic, Brk) && self.bus.brk_exits {
            return self.bus.halt(Stop::Exited);
        }
        self.cycles += u64::from(cycles);
        let mut next = self.pc.wrapping_add(1 + u16::from(mode.operand_size()));
        match mnemonic {
            Lda | Ldx | Ldy | And | Ora | Eor | Adc | Sbc | Cmp | Cpx | Cpy | Bit => {
                let byte = if matches!(mode, Mode::Immediate) {
                    operand as u8
                } else {
                    let address = self.address(mode, operand, true);
                    self.read(address)
                };
                self.consume(mnemonic, mode, byte);
            }
            Sta | Stx | Sty | Stz => {
                let address = self.address(mode, operand, false);
                self.write(address, self.stored_by(mnemonic));
            }
            Asl | Lsr | Rol | Ror | Inc | Dec if matches!(mode, Mode::Accumulator) => {
                self.a = self.modify(mnemonic, self.a);
            }
            Asl | Lsr | Rol | Ror | Inc | Dec | Tsb | Trb | Rmb0 | Rmb1 | Rmb2 | Rmb3 | Rmb4
            | Rmb5 | Rmb6 | Rmb7 | Smb0 | Smb1 | Smb2 | Smb3 | Smb4 | Smb5 | Smb6 | Smb7 => {
                let address = self.address(mode, operand, CMOS && !matches!(mnemonic, Inc | Dec));
                let old = self.read(address);
                let new = self.modify(mnemonic, old);
                self.write(address, new);
            }

            Bcc | Bcs | Beq | Bne | Bmi | Bpl | Bvc | Bvs => {
                next = self.branch_if(self.status.takes(mnemonic), next, operand as u8);
            }
            Bra => next = self.branch(next, operand as u8),
            Bbr0 | Bbr1 | Bbr2 | Bbr3 | Bbr4 | Bbr5 | Bbr6 | Bbr7 => {
                let clear = self.read(operand & 0xFF) & bit(mnemonic, Bbr0) == 0;
                next = self.branch_if(clear, next, (operand >> 8) as u8);
            }
            Bbs0 | Bbs1 | Bbs2 | Bbs3 | Bbs4 | Bbs5 | Bbs6 | Bbs7 => {
                let set = self.read(operand & 0xFF) & bit(mnemonic, Bbs0) != 0;
                next = self.branch_if(set, next, (operand >> 8) as u8);
            }
            Jmp => next = self.jump_target(mode, operand),
            Jsr => {
                self.push_word(next.wrapping_sub(1));
                next = operand;
            }
            Rts => next = self.pull_word().wrapping_add(1),
            Brk => next = self.enter_handler(Interrupt::Brk, self.pc.wrapping_add(2)),
            Rti => {
                self.pull_status();
                next = self.pull_word();
                self.note_mask();
            }

            Pha | Phx | Phy => self.push(self.stored_by(mnemonic)),
            Pla | Plx | Ply => {
                let byte = self.pull();
                self.consume(mnemonic, mode, byte);
            }
            Php => self.push(self.status.pack()),
            Plp => {
                self.note_mask();
                self.pull_status();
            }

            Tax => self.x = self.status.test_byte(self.a),
            Tay => self.y = self.status.test_byte(self.a),
            Txa => self.a = self.status.test_byte(self.x),
            Tya => self.a = self.status.test_byte(self.y),
            Tsx => self.x = self.status.test_byte(self.s),
            Txs => self.s = self.x,
            Inx => self.x = self.modify(Inc, self.x),
            Iny => self.y = self.modify(Inc, self.y),
            Dex => self.x = self.modify(Dec, self.x),
            Dey => self.y = self.modify(Dec, self.y),

            Clc => self.status.carry = false,
            Sec => self.status.carry = true,
            Clv => self.status.overflow = false,
            Cld => self.status.modes &= !flag::DECIMAL,
            Sed => self.status.modes |= flag::DECIMAL,
            Cli => {
                self.note_mask();
                self.status.modes &= !flag::IRQ_DISABLE;
            }
            Sei => {
                self.note_mask();
                self.status.modes |= flag::IRQ_DISABLE;
            }

            Nop => {}
            Wai => self.bus.sleep(),
            Stp => return self.bus.halt(Stop::Exited),
            _ => unreachable!("only the 65816 has this instruction"),
        }
        self.pc = next;
    }

    /// The 65c02 skips its reserved opcodes. The NMOS 6502's are not worth relying on.
    #[inline(always)]
    pub fn undefined(&mut self, opcode: u8) {
        if !CMOS {
            let (cpu, pc) = (Self::CPU, self.pc);
            return self
                .bus
                .halt(Stop::Fault(Fault::UnknownOpcode { cpu, opcode, pc }));
        }
        let (size, cycles) = match opcode {
            0x44 => (2, 3),
            0x54 | 0xD4 | 0xF4 => (2, 4),
            0x5C => (3, 8),
            0xDC | 0xFC => (3, 4),
            _ if opcode & 0x0F == 0x02 => (2, 2),
            _ => (1, 1),
        };
        self.pc = self.pc.wrapping_add(size);
        self.cycles += cycles;
    }

    #[inline(always)]
    fn consume(&mut self, mnemonic: Mnemonic, mode: Mode, byte: u8) {
        match mnemonic {
            Lda | Pla => self.a = self.status.test_byte(byte),
            Ldx | Plx => self.x = self.status.test_byte(byte),
            Ldy | Ply => self.y = self.status.test_byte(byte),
            And => self.a = self.status.test_byte(self.a & byte),
            Ora => self.a = self.status.test_byte(self.a | byte),
            Eor => self.a = self.status.test_byte(self.a ^ byte),
            Adc if self.status.has(flag::DECIMAL) => self.add_decimal(byte),
            Sbc if self.status.has(flag::DECIMAL) => self.subtract_decimal(byte),
            Adc => self.add(byte),
            Sbc => self.add(!byte),
            Cmp => self.compare(self.a, byte),
            Cpx => self.compare(self.x, byte),
            Cpy => self.compare(self.y, byte),
            Bit if matches!(mode, Mode::Immediate) => self.status.set_zero(self.a & byte == 0),
            Bit => {
                self.status
                    .set_negative_and_zero(byte & 0x80 != 0, self.a & byte == 0);
                self.status.overflow = byte & 0x40 != 0;
            }
            _ => unreachable!("this instruction reads no data"),
        }
    }

    #[inline(always)]
    fn stored_by(&self, mnemonic: Mnemonic) -> u8 {
        match mnemonic {
            Sta | Pha => self.a,
            Stx | Phx => self.x,
            Sty | Phy => self.y,
            _ => 0,
        }
    }

    #[inline(always)]
    fn modify(&mut self, mnemonic: Mnemonic, old: u8) -> u8 {
        let carry_in = u8::from(self.status.carry && matches!(mnemonic, Rol | Ror));
        let new = match mnemonic {
            Inc => old.wrapping_add(1),
            Dec => old.wrapping_sub(1),
            Asl | Rol => {
                self.status.carry = old & 0x80 != 0;
                old << 1 | carry_in
            }
            Lsr | Ror => {
                self.status.carry = old & 1 != 0;
                old >> 1 | carry_in << 7
            }
            Tsb => {
                self.status.set_zero(old & self.a == 0);
                return old | self.a;
            }
            Trb => {
                self.status.set_zero(old & self.a == 0);
                return old & !self.a;
            }
            Rmb0 | Rmb1 | Rmb2 | Rmb3 | Rmb4 | Rmb5 | Rmb6 | Rmb7 => {
                return old & !bit(mnemonic, Rmb0);
            }
            _ => return old | bit(mnemonic, Smb0),
        };
        self.status.test_byte(new)
    }

    #[inline(always)]
    fn add(&mut self, byte: u8) {
        let sum = u32::from(self.a) + u32::from(byte) + u32::from(self.status.carry);
        let result = sum as u8;
        self.status.carry = sum >> 8 != 0;
        self.status.overflow = (self.a ^ result) & (byte ^ result) & 0x80 != 0;
        self.a = self.status.test_byte(result);
    }

    #[inline(always)]
    fn add_decimal(&mut self, byte: u8) {
        let sum = decimal::add(self.a.into(), byte.into(), self.status.carry, 2);
        self.add(byte);
        self.status.set_negative_and_zero(sum.raw_sign, self.a == 0);
        self.status.carry = sum.carry;
        self.status.overflow = sum.overflow;
        self.finish_decimal(sum.value as u8);
    }

    #[inline(always)]
    fn subtract_decimal(&mut self, byte: u8) {
        let difference = if CMOS {
            decimal::subtract_cmos(self.a, byte, self.status.carry)
        } else {
            decimal::subtract(self.a.into(), byte.into(), self.status.carry, 2) as u8
        };
        self.add(!byte);
        self.finish_decimal(difference);
    }

    /// The 65c02 spends a cycle on making N and Z agree with the result.
    #[inline(always)]
    fn finish_decimal(&mut self, result: u8) {
        self.a = result;
        if CMOS {
            self.status.test_byte(result);
            self.cycles += 1;
        }
    }

    #[inline(always)]
    fn compare(&mut self, register: u8, byte: u8) {
        self.status.carry = register >= byte;
        self.status.test_byte(register.wrapping_sub(byte));
    }

    #[inline(always)]
    fn branch_if(&mut self, taken: bool, next: u16, offset: u8) -> u16 {
        if !taken {
            return next;
        }
        self.cycles += 1;
        self.branch(next, offset)
    }

    #[inline(always)]
    fn branch(&mut self, next: u16, offset: u8) -> u16 {
        let target = next.wrapping_add_signed((offset as i8).into());
        self.cycles += u64::from(target ^ next > 0xFF);
        target
    }

    #[inline(always)]
    fn jump_target(&mut self, mode: Mode, operand: u16) -> u16 {
        match mode {
            Mode::Indirect if CMOS => self.read_word(operand),
            Mode::Indirect => self.read_word_in_page(operand & 0xFF00, operand as u8),
            Mode::AbsoluteIndirectX => self.read_word(operand.wrapping_add(self.x.into())),
            _ => operand,
        }
    }

    #[inline(always)]
    fn pull_status(&mut self) {
        self.status = Status::unpack(self.pull() | flag::NARROW_ACCUMULATOR | flag::NARROW_INDEX);
    }

    /// Has the check for an IRQ that follows this instruction use I as it is now.
    #[inline(always)]
    fn note_mask(&mut self) {
        self.bus
            .mask_changed(self.cycles, self.status.has(flag::IRQ_DISABLE));
    }
}

/// The mask of one of the eight instructions that begin with `first`.
#[inline(always)]
fn bit(mnemonic: Mnemonic, first: Mnemonic) -> u8 {
    1 << (mnemonic as u8 - first as u8)
}
