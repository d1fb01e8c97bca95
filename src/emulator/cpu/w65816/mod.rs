//! The W65C816S: registers, the main loop, the stack and interrupts.

mod address;
mod alu;
mod execute;

use super::status::Status;
use super::{Interrupt, Processor, Registers, flag};
use crate::emulator::bus::{Bus, Origin};
use crate::emulator::{Console, Observer, Stop};
use crate::isa::{Cpu, decode};

const INTERRUPT_CYCLES: u64 = 7;
const STACK_PAGE: u16 = 0x0100;

struct Core<'a> {
    a: u16,
    x: u16,
    y: u16,
    s: u16,
    /// Stays on the opcode until the instruction is done, so that a fault can name it.
    pc: u16,
    direct_page: u16,
    data_bank: u8,
    program_bank: u8,
    emulation: bool,
    status: Status,
    cycles: u64,
    bus: &'a mut Bus,
    console: &'a mut dyn Console,
}

#[inline(never)]
pub fn run(
    processor: &mut Processor,
    bus: &mut Bus,
    console: &mut dyn Console,
    observer: &mut impl Observer,
) {
    let mut core = Core::resume(processor, bus, console);
    while core.cycles < core.bus.deadline {
        let Some(instruction) = core.fetch() else {
            break;
        };
        let (code, operand) = (instruction as u8, instruction >> 8);
        let verdict = observer.instruction(&core.registers(), code, core.cycles, &core.bus.memory);
        if verdict.is_break() {
            core.bus.halt(Stop::Breakpoint);
            break;
        }
        macro_rules! handler {
            ($code:literal) => {{
                let row = const { decode(Cpu::W65816, $code).unwrap() };
                core.execute(row.mnemonic, row.mode, row.cycles, operand)
            }};
        }
        dispatch!(code, handler);
    }
    core.suspend(processor);
}

pub fn interrupt(
    processor: &mut Processor,
    bus: &mut Bus,
    console: &mut dyn Console,
    interrupt: Interrupt,
) {
    let mut core = Core::resume(processor, bus, console);
    core.cycles += INTERRUPT_CYCLES;
    core.pc = core.enter_handler(interrupt, core.pc);
    core.suspend(processor);
}

impl<'a> Core<'a> {
    #[inline(always)]
    fn resume(processor: &Processor, bus: &'a mut Bus, console: &'a mut dyn Console) -> Self {
        let registers = &processor.registers;
        Self {
            a: registers.a,
            x: registers.x,
            y: registers.y,
            s: registers.s,
            pc: registers.pc,
            direct_page: registers.direct_page,
            data_bank: registers.data_bank,
            program_bank: registers.program_bank,
            emulation: registers.emulation,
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
            a: self.a,
            x: self.x,
            y: self.y,
            s: self.s,
            pc: self.pc,
            p: self.status.pack(),
            direct_page: self.direct_page,
            data_bank: self.data_bank,
            program_bank: self.program_bank,
            emulation: self.emulation,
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
            Some(instruction) if self.program_bank == 0 => Some(instruction),
            _ => self.bus.fetch(self.program_bank, self.origin()),
        }
    }

    #[inline(always)]
    fn wide_accumulator(&self) -> bool {
        !self.status.has(flag::NARROW_ACCUMULATOR)
    }

    #[inline(always)]
    fn wide_index(&self) -> bool {
        !self.status.has(flag::NARROW_INDEX)
    }

    /// Sets P, and with it the registers' widths.
    #[inline(always)]
    fn set_status(&mut self, p: u8) {
        let forced = u8::from(self.emulation) * (flag::NARROW_ACCUMULATOR | flag::NARROW_INDEX);
        self.status = Status::unpack(p | forced);
        if !self.wide_index() {
            self.x &= 0xFF;
            self.y &= 0xFF;
        }
    }

    /// Emulation mode keeps S in page 1, but only between the 65816's own instructions: those
    /// use the `_freely` forms, then this.
    #[inline(always)]
    fn confine_stack(&mut self) {
        if self.emulation {
            self.s = STACK_PAGE | self.s & 0xFF;
        }
    }

    #[inline(always)]
    fn push_freely(&mut self, byte: u8) {
        self.write(self.s.into(), byte);
        self.s = self.s.wrapping_sub(1);
    }

    #[inline(always)]
    fn pull_freely(&mut self) -> u8 {
        self.s = self.s.wrapping_add(1);
        self.read(self.s.into())
    }

    #[inline(always)]
    fn push_word_freely(&mut self, word: u16) {
        self.push_freely((word >> 8) as u8);
        self.push_freely(word as u8);
    }

    #[inline(always)]
    fn pull_word_freely(&mut self) -> u16 {
        u16::from_le_bytes([self.pull_freely(), self.pull_freely()])
    }

    #[inline(always)]
    fn push(&mut self, byte: u8) {
        self.push_freely(byte);
        self.confine_stack();
    }

    #[inline(always)]
    fn pull(&mut self) -> u8 {
        self.s = self.s.wrapping_add(1);
        self.confine_stack();
        self.read(self.s.into())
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

    /// Returns the handler's address.
    #[inline(always)]
    fn enter_handler(&mut self, interrupt: Interrupt, return_address: u16) -> u16 {
        if !self.emulation {
            self.push(self.program_bank);
            self.cycles += 1;
        }
        self.push_word(return_address);
        self.push(match interrupt {
            Interrupt::Irq(_) if self.emulation => self.status.pack() & !flag::BREAK,
            _ => self.status.pack(),
        });
        self.status.modes = self.status.modes & !flag::DECIMAL | flag::IRQ_DISABLE;
        self.program_bank = 0;
        self.read_word_in_bank(0, self.bus.vectors.address(interrupt, self.emulation))
    }
}
