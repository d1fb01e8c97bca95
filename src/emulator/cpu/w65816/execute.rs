//! What each instruction of the 65816 does.

use super::Core;
use super::address::long;
use crate::emulator::Stop;
use crate::emulator::cpu::{Interrupt, flag};
use crate::isa::Mnemonic::{self, *};
use crate::isa::Mode;

impl Core<'_> {
    #[inline(always)]
    pub fn execute(&mut self, mnemonic: Mnemonic, mode: Mode, cycles: u8, operand: u32) {
        if matches!(mnemonic, Brk) && self.bus.brk_exits {
            return self.bus.halt(Stop::Exited);
        }
        self.cycles += u64::from(cycles);
        let mut next = self.pc.wrapping_add(1 + u16::from(mode.operand_size()));
        let (byte, word) = (operand as u8, operand as u16);
        let wide = match mnemonic {
            Ldx | Ldy | Stx | Sty | Cpx | Cpy | Phx | Phy | Plx | Ply => self.wide_index(),
            _ => self.wide_accumulator(),
        };
        match mnemonic {
            Lda | Ldx | Ldy | And | Ora | Eor | Adc | Sbc | Cmp | Cpx | Cpy | Bit => {
                let value = if !matches!(mode, Mode::Immediate) {
                    let place = self.place(mode, operand, true);
                    self.load(place, wide)
                } else if wide {
                    self.cycles += 1;
                    next = next.wrapping_add(1);
                    word
                } else {
                    byte.into()
                };
                self.consume(mnemonic, mode, value, wide);
            }
            Sta | Stx | Sty | Stz => {
                let place = self.place(mode, operand, false);
                self.store(place, wide, self.stored_by(mnemonic));
            }
            Asl | Lsr | Rol | Ror | Inc | Dec if matches!(mode, Mode::Accumulator) => {
                let new = self.modify(mnemonic, self.accumulator(), wide);
                self.set_accumulator(new);
            }
            Asl | Lsr | Rol | Ror | Inc | Dec | Tsb | Trb => {
                let place = self.place(mode, operand, false);
                let old = self.load(place, wide);
                let new = self.modify(mnemonic, old, wide);
                self.store_back(place, wide, new);
            }
            Mvn | Mvp => {
                let step = if matches!(mnemonic, Mvn) { 1 } else { -1 };
                if self.move_byte((word >> 8) as u8, byte, step) {
                    next = self.pc;
                }
            }

            Bcc | Bcs | Beq | Bne | Bmi | Bpl | Bvc | Bvs => {
                if self.status.takes(mnemonic) {
                    self.cycles += 1;
                    next = self.branch(next, byte);
                }
            }
            Bra => next = self.branch(next, byte),
            Brl => next = next.wrapping_add(word),
            Jmp | Jml | Jsr | Jsl | Rts | Rtl | Rti | Brk | Cop => {
                next = self.transfer_control(mnemonic, mode, operand, next);
            }

            Pha | Phx | Phy if wide => {
                self.cycles += 1;
                self.push_word(self.stored_by(mnemonic));
            }
            Pha | Phx | Phy => self.push(self.stored_by(mnemonic) as u8),
            Pla | Plx | Ply => {
                self.cycles += u64::from(wide);
                let value = if wide {
                    self.pull_word()
                } else {
                    self.pull().into()
                };
                self.consume(mnemonic, mode, value, wide);
            }
            Php => self.push(self.status.pack()),
            Phb => self.push(self.data_bank),
            Phk => self.push(self.program_bank),
            Phd | Pea | Pei | Per => {
                let value = match mnemonic {
                    Phd => self.direct_page,
                    Pea => word,
                    Per => next.wrapping_add(word),
                    _ => {
                        let at = self.direct(byte);
                        self.read_word_in_bank(0, at)
                    }
                };
                self.push_word_freely(value);
                self.confine_stack();
            }
            Plb => {
                let bank = self.pull_freely();
                self.data_bank = self.status.test_byte(bank);
                self.confine_stack();
            }
            Pld => {
                let page = self.pull_word_freely();
                self.direct_page = self.status.test_word(page);
                self.confine_stack();
            }

            Tax => self.x = self.test_index(self.a),
            Tay => self.y = self.test_index(self.a),
            Txy => self.y = self.test_index(self.x),
            Tyx => self.x = self.test_index(self.y),
            Tsx => self.x = self.test_index(self.s),
            Txa => self.set_accumulator(self.x),
            Tya => self.set_accumulator(self.y),
            Tsc => self.a = self.status.test_word(self.s),
            Tdc => self.a = self.status.test_word(self.direct_page),
            Tcd => self.direct_page = self.status.test_word(self.a),
            Txs | Tcs => {
                self.s = if matches!(mnemonic, Txs) {
                    self.x
                } else {
                    self.a
                };
                self.confine_stack();
            }
            Xba => {
                self.a = self.a.swap_bytes();
                self.status.test_byte(self.a as u8);
            }
            Inx => self.x = self.test_index(self.x.wrapping_add(1)),
            Iny => self.y = self.test_index(self.y.wrapping_add(1)),
            Dex => self.x = self.test_index(self.x.wrapping_sub(1)),
            Dey => self.y = self.test_index(self.y.wrapping_sub(1)),

            Clc => self.status.carry = false,
            Sec => self.status.carry = true,
            Clv => self.status.overflow = false,
            Cld => self.status.modes &= !flag::DECIMAL,
            Sed => self.status.modes |= flag::DECIMAL,
            Cli | Sei | Rep | Sep | Plp => {
                self.note_mask();
                let p = match mnemonic {
                    Cli => self.status.pack() & !flag::IRQ_DISABLE,
                    Sei => self.status.pack() | flag::IRQ_DISABLE,
                    Rep => self.status.pack() & !byte,
                    Sep => self.status.pack() | byte,
                    _ => self.pull(),
                };
                self.set_status(p);
            }
            Xce => {
                (self.status.carry, self.emulation) = (self.emulation, self.status.carry);
                self.set_status(self.status.pack());
                self.confine_stack();
            }

            Nop | Wdm => {}
            Wai => self.bus.sleep(),
            Stp => return self.bus.halt(Stop::Exited),
            _ => unreachable!("only the 65c02 has this instruction"),
        }
        self.pc = next;
    }

    /// Returns the new PC.
    #[inline(always)]
    fn transfer_control(&mut self, mnemonic: Mnemonic, mode: Mode, operand: u32, next: u16) -> u16 {
        let (word, last_byte) = (operand as u16, next.wrapping_sub(1));
        match (mnemonic, mode) {
            (Jmp, Mode::Absolute) => word,
            (Jmp, Mode::Indirect) => self.read_word_in_bank(0, word),
            (Jmp, _) => self.read_word_in_bank(self.program_bank, word.wrapping_add(self.x)),
            (Jml, Mode::Long) => self.enter_bank(operand),
            (Jml, _) => {
                let target = self.read_long_pointer(word);
                self.enter_bank(target)
            }
            (Jsr, Mode::Absolute) => {
                self.push_word(last_byte);
                word
            }
            (Jsr, _) => {
                self.push_word_freely(last_byte);
                self.confine_stack();
                self.read_word_in_bank(self.program_bank, word.wrapping_add(self.x))
            }
            (Jsl, _) => {
                self.push_freely(self.program_bank);
                self.push_word_freely(last_byte);
                self.confine_stack();
                self.enter_bank(operand)
            }
            (Rts, _) => self.pull_word().wrapping_add(1),
            (Rtl, _) => {
                let address = self.pull_word_freely();
                self.program_bank = self.pull_freely();
                self.confine_stack();
                address.wrapping_add(1)
            }
            (Rti, _) => {
                let p = self.pull();
                self.set_status(p);
                let address = self.pull_word();
                if !self.emulation {
                    self.program_bank = self.pull();
                    self.cycles += 1;
                }
                self.note_mask();
                address
            }
            (Cop, _) => self.enter_handler(Interrupt::Cop, next),
            _ => self.enter_handler(Interrupt::Brk, self.pc.wrapping_add(2)),
        }
    }

    #[inline(always)]
    fn enter_bank(&mut self, target: u32) -> u16 {
        self.program_bank = (target >> 16) as u8;
        target as u16
    }

    #[inline(always)]
    fn branch(&mut self, next: u16, offset: u8) -> u16 {
        let target = next.wrapping_add_signed((offset as i8).into());
        self.cycles += u64::from(self.emulation && target ^ next > 0xFF);
        target
    }

    /// Returns whether more bytes remain.
    #[inline(always)]
    fn move_byte(&mut self, source_bank: u8, destination_bank: u8, step: i16) -> bool {
        let byte = self.read(long(source_bank, self.x));
        self.write(long(destination_bank, self.y), byte);
        self.data_bank = destination_bank;
        let mask = if self.wide_index() { 0xFFFF } else { 0xFF };
        self.x = self.x.wrapping_add_signed(step) & mask;
        self.y = self.y.wrapping_add_signed(step) & mask;
        self.a = self.a.wrapping_sub(1);
        self.a != 0xFFFF
    }

    #[inline(always)]
    fn stored_by(&self, mnemonic: Mnemonic) -> u16 {
        match mnemonic {
            Sta | Pha => self.a,
            Stx | Phx => self.x,
            Sty | Phy => self.y,
            _ => 0,
        }
    }

    /// Has the check for an IRQ that follows this instruction use I as it is now.
    #[inline(always)]
    fn note_mask(&mut self) {
        self.bus
            .mask_changed(self.cycles, self.status.has(flag::IRQ_DISABLE));
    }
}
