//! The W65C02S (`CMOS`) and the NMOS 6502: registers, the main loop and memory access.

mod execute;

use super::status::Status;
use super::{Interrupt, Processor, Registers, flag};
use crate::emulator::bus::{Bus, Origin};
use crate::emulator::{Console, Observer, Stop};
use crate::isa::{Cpu, Mode, decode};

const INTERRUPT_CYCLES: u64 = 7;
const STACK_PAGE: u16 = 0x0100;

struct Core<'a, const CMOS: bool> {
    a: u8,
    x: u8,
    y: u8,
    s: u8,
    /// Stays on the opcode until the instruction is done, so that a fault can name it.
    pc: u16,
    status: Status,
    cycles: u64,
    bus: &'a mut Bus,
    console: &'a mut dyn Console,
}

#[inline(never)]
pub fn run<const CMOS: bool>(
    processor: &mut Processor,
    bus: &mut Bus,
    console: &mut dyn Console,
    observer: &mut impl Observer,
) {
    let mut core = Core::<CMOS>::resume(processor, bus, console);
    while core.cycles < core.bus.deadline {
        let Some(instruction) = core.fetch() else {
            break;
        };
        let (code, operand) = (instruction as u8, (instruction >> 8) as u16);
        let verdict = observer.instruction(&core.registers(), code, core.cycles, &core.bus.memory);
        if verdict.is_break() {
            core.bus.halt(Stop::Breakpoint);
            break;
        }
        macro_rules! handler {
            ($code:literal) => {
                match const { decode(Core::<CMOS>::CPU, $code) } {
                    Some(row) => core.execute(row.mnemonic, row.mode, row.cycles, operand),
                    None => core.undefined($code),
                }
            };
        }
        dispatch!(code, handler);
    }
    core.suspend(processor);
}

pub fn interrupt<const CMOS: bool>(
    processor: &mut Processor,
    bus: &mut Bus,
    console: &mut dyn Console,
    interrupt: Interrupt,
) {
    let mut core = Core::<CMOS>::resume(processor, bus, console);
    core.cycles += INTERRUPT_CYCLES;
    core.pc = core.enter_handler(interrupt, core.pc);
    core.suspend(processor);
}

impl<'a, const CMOS: bool> Core<'a, CMOS> {
    const CPU: Cpu = if CMOS { Cpu::W65c02 } else { Cpu::Nmos6502 };

    #[inline(always)]
    fn resume(processor: &Processor, bus: &'a mut Bus, console: &'a mut dyn Console) -> Self {
        let registers = &processor.registers;
        Self {
            a: registers.a as u8,
            x: registers.x as u8,
            y: registers.y as u8,
            s: registers.s as u8,
            pc: registers.pc,
            status: Status::unpack(registers.p),
            cycles: processor.cycles,
            bus,
            console,
        }
    }

    #[inline(always)]
    fn suspend(self, processor: &mut Processor) {
        processor.registers = self.registers();
        processor.cycles = self.cycles;
    }

    #[inline(always)]
    fn registers(&self) -> Registers {
        Registers {
            a: self.a.into(),
            x: self.x.into(),
            y: self.y.into(),
            s: STACK_PAGE | u16::from(self.s),
            pc: self.pc,
            p: self.status.pack(),
            ..Registers::AFTER_RESET
        }
    }

    #[inline(always)]
    fn origin(&self) -> Origin {
        Origin {
            pc: self.pc,
            now: self.cycles,
        }
    }

    #[inline(always)]
    fn fetch(&mut self) -> Option<u32> {
        match self.bus.memory.plain_fetch(self.pc) {
            None => self.bus.fetch(0, self.origin()),
            instruction => instruction,
        }
    }

    #[inline(always)]
    fn read(&mut self, address: u16) -> u8 {
        match self.bus.memory.plain_read(address) {
            Some(byte) => byte,
            None => {
                let origin = self.origin();
                self.bus.read(self.console, address.into(), origin)
            }
        }
    }

    #[inline(always)]
    fn write(&mut self, address: u16, byte: u8) {
        if !self.bus.memory.plain_write(address, byte) {
            let origin = self.origin();
            self.bus.write(self.console, address.into(), byte, origin);
        }
    }

    #[inline(always)]
    fn read_word(&mut self, address: u16) -> u16 {
        u16::from_le_bytes([self.read(address), self.read(address.wrapping_add(1))])
    }

    /// The high byte of a word at $xxFF comes from $xx00.
    #[inline(always)]
    fn read_word_in_page(&mut self, page: u16, offset: u8) -> u16 {
        let low = self.read(page | u16::from(offset));
        let high = self.read(page | u16::from(offset.wrapping_add(1)));
        u16::from_le_bytes([low, high])
    }

    #[inline(always)]
    fn push(&mut self, byte: u8) {
        self.write(STACK_PAGE | u16::from(self.s), byte);
        self.s = self.s.wrapping_sub(1);
    }

    #[inline(always)]
    fn pull(&mut self) -> u8 {
        self.s = self.s.wrapping_add(1);
        self.read(STACK_PAGE | u16::from(self.s))
    }

    #[inline(always)]
    fn push_word(&mut self, word: u16) {
        self.push((word >> 8) as u8);
        self.push(word as u8);
    }

    #[inline(always)]
    fn pull_word(&mut self) -> u16 {
        u16::from_le_bytes([self.pull(), self.pull()])
    }

    /// `pays` says whether indexing across a page takes a cycle more than the table's.
    #[inline(always)]
    fn address(&mut self, mode: Mode, operand: u16, pays: bool) -> u16 {
        let zero_page = operand as u8;
        let (base, index) = match mode {
            Mode::ZeroPage => return zero_page.into(),
            Mode::ZeroPageX => return zero_page.wrapping_add(self.x).into(),
            Mode::ZeroPageY => return zero_page.wrapping_add(self.y).into(),
            Mode::Absolute => return operand,
            Mode::ZeroPageIndirect => return self.read_word_in_page(0, zero_page),
            Mode::IndirectX => return self.read_word_in_page(0, zero_page.wrapping_add(self.x)),
            Mode::AbsoluteX => (operand, self.x),
            Mode::AbsoluteY => (operand, self.y),
            Mode::IndirectY => (self.read_word_in_page(0, zero_page), self.y),
            _ => unreachable!("this mode names no data"),
        };
        self.cycles += u64::from(pays && (base as u8).checked_add(index).is_none());
        base.wrapping_add(index.into())
    }

    /// Returns the handler's address.
    #[inline(always)]
    fn enter_handler(&mut self, interrupt: Interrupt, return_address: u16) -> u16 {
        self.push_word(return_address);
        self.push(match interrupt {
            Interrupt::Brk => self.status.pack(),
            _ => self.status.pack() & !flag::BREAK,
        });
        self.status.modes |= flag::IRQ_DISABLE;
        if CMOS {
            self.status.modes &= !flag::DECIMAL;
        }
        self.read_word(self.bus.vectors.address(interrupt, true))
    }
}
