//! A board with a program in it.

use std::any::Any;
use std::ops::RangeInclusive;

use super::bus::{Bus, Origin};
use super::console::Keyboard;
use super::cpu::{self, Interrupt, Processor, Registers, flag};
use super::devices::{self, NEVER};
use super::idle::IdleDetector;
use super::memory::{Access, Memory, attribute};
use super::observer::{Observer, Unobserved};
use super::os::{self, OperatingSystem};
use super::{Console, Fault, Stop, Storage};
use crate::asm::format::Image;
use crate::board::Board;
use crate::isa::Cpu;

const RESET_CYCLES: u64 = 7;
const RTS_CYCLES: u64 = 6;

/// A clone is a complete snapshot, of about 400 KiB.
#[derive(Clone)]
pub struct Machine {
    processor: Processor,
    bus: Box<Bus>,
    idle: IdleDetector,
    system: Option<Box<dyn OperatingSystem>>,
}

impl Machine {
    /// Powers up `board` with `image` in it, ready to run the first instruction.
    pub fn new(board: &Board, image: &Image) -> Self {
        let mut machine = Self::bare(board.cpu, board.far_ram.clone());
        let memory = &mut machine.bus.memory;
        if let Some(rom) = &board.rom {
            memory.mark(rom.clone(), attribute::ROM);
        }
        // An operating system has a memory map of its own.
        let load_system = os::loader(board);
        for gap in board.gaps().into_iter().filter(|_| load_system.is_none()) {
            memory.mark(gap, attribute::ROM | attribute::ABSENT);
        }
        for hole in &board.holes {
            memory.unmark(hole.clone(), attribute::ROM);
        }
        if let Some(span) = image.span.clone() {
            span.for_each(|address| memory.poke(address, image.fill));
        }
        for segment in &image.segments {
            for (address, &byte) in (segment.address..=u16::MAX).zip(&segment.bytes) {
                memory.poke(address, byte);
            }
        }
        machine.processor.registers.pc = image.start;
        machine.processor.cycles = RESET_CYCLES;
        devices::attach(&mut machine.bus, &mut machine.processor.registers, board);
        if let Some(load) = load_system {
            match load(&mut machine, board, image) {
                Ok(system) => machine.system = Some(system),
                Err(stop) => machine.bus.halt(stop),
            }
        }
        machine
    }

    /// A CPU with RAM throughout bank 0 and `far_ram`, and no devices.
    pub fn bare(cpu: Cpu, far_ram: Option<RangeInclusive<u32>>) -> Self {
        Self {
            processor: Processor {
                cpu,
                registers: Registers::AFTER_RESET,
                cycles: 0,
            },
            bus: Box::new(Bus::new(Memory::new(far_ram))),
            idle: IdleDetector::default(),
            system: None,
        }
    }

    /// Runs until something stops it, at the latest once `cycles()` has reached `cycle_limit`.
    pub fn run(&mut self, console: &mut dyn Console, cycle_limit: u64) -> Stop {
        self.run_observed(console, cycle_limit, &mut Unobserved)
    }

    pub fn run_observed(
        &mut self,
        console: &mut dyn Console,
        cycle_limit: u64,
        observer: &mut impl Observer,
    ) -> Stop {
        self.bus.keyboard.end_quiet();
        self.idle.restart(self.cycles());
        loop {
            if let Some(stop) = self.bus.stop.take()
                && let Err(stop) = self.serve_system(stop, console)
            {
                return stop;
            }
            let now = self.cycles();
            if self.bus.signals.next_call() <= now {
                self.bus.advance_devices(console, now);
            }
            if now >= cycle_limit {
                return Stop::CycleLimit;
            }
            self.bus.deadline = cycle_limit.min(self.bus.signals.next_call());
            if let Some(interrupt) = self.poll_interrupts() {
                self.bus.keyboard.just_polled = false;
                observer.interrupt(&self.processor.registers, now);
                cpu::interrupt(&mut self.processor, &mut self.bus, console, interrupt);
            } else if self.bus.asleep {
                self.doze(console);
            } else {
                self.idle.prepare(&mut self.bus, now);
                cpu::run(&mut self.processor, &mut self.bus, console, observer);
                self.stop_if_idle(console);
            }
        }
    }

    /// Hands the stop back unless it is a call that the stand-in has now served.
    fn serve_system(&mut self, stop: Stop, console: &mut dyn Console) -> Result<(), Stop> {
        let Stop::Trap { address } = stop else {
            return Err(stop);
        };
        let mut system = self.system.take().ok_or(stop)?;
        let served = system.serve(self, console, address);
        self.system = Some(system);
        self.idle.restart(self.cycles());
        served
    }

    /// Hands the host's block file and folder to whatever on the board can use them.
    pub fn mount(&mut self, storage: &Storage) {
        self.bus.mount(storage);
        if let (Some(system), Some(root)) = (self.system_mut(), &storage.root) {
            system.mount(root.clone());
        }
    }

    /// The stand-in for the operating system, on a platform that has one.
    pub fn system(&self) -> Option<&dyn OperatingSystem> {
        self.system.as_deref()
    }

    pub fn system_mut(&mut self) -> Option<&mut dyn OperatingSystem> {
        self.system.as_deref_mut()
    }

    /// The same, for the settings that are its own.
    pub fn system_as<System: OperatingSystem>(&mut self) -> Option<&mut System> {
        (self.system_mut()? as &mut dyn Any).downcast_mut()
    }

    pub(super) fn keyboard(&mut self) -> &mut Keyboard {
        &mut self.bus.keyboard
    }

    /// Runs one instruction, whatever breakpoint it has, or enters one interrupt handler.
    pub fn step(&mut self, console: &mut dyn Console) -> Option<Stop> {
        let (pc, now) = (self.processor.registers.pc, self.cycles());
        self.bus.pass_breakpoint(Origin { pc, now });
        Some(self.run(console, now + 1)).filter(|&stop| stop != Stop::CycleLimit)
    }

    /// Wakes the CPU if an interrupt is asked for, and returns the one that it takes now.
    fn poll_interrupts(&mut self) -> Option<Interrupt> {
        let source = self.bus.irq()?;
        self.bus.asleep = false;
        let now = self.cycles();
        let masked = match self.bus.stale_mask {
            (cycle, masked) if cycle == now => {
                self.bus.deadline = now + 1;
                masked
            }
            _ => self.processor.registers.p & flag::IRQ_DISABLE != 0,
        };
        (!masked).then_some(Interrupt::Irq(source))
    }

    /// Passes the time after `wai`.
    fn doze(&mut self, console: &mut dyn Console) {
        let bus = &mut *self.bus;
        let listening = bus.signals.next_listen != NEVER;
        if bus.signals.next_event != NEVER || listening && bus.keyboard.has_key(console) {
            self.processor.cycles = bus.deadline;
        } else if listening {
            bus.halt(Stop::WaitingForInput);
        } else {
            let pc = self.processor.registers.pc.wrapping_sub(1);
            bus.halt(Stop::Fault(Fault::EndlessWait { pc }));
        }
    }

    fn stop_if_idle(&mut self, console: &mut dyn Console) {
        let (bus, now) = (&mut *self.bus, self.processor.cycles);
        if bus.stop.is_some() || !self.idle.is_idle(bus, &self.processor.registers, now) {
            return;
        }
        if bus.keyboard.has_key(console) {
            self.idle.restart(now);
        } else {
            bus.halt(Stop::WaitingForInput);
        }
    }

    pub fn cpu(&self) -> Cpu {
        self.processor.cpu
    }

    /// Since power-up.
    pub fn cycles(&self) -> u64 {
        self.processor.cycles
    }

    pub fn registers(&self) -> Registers {
        self.processor.registers
    }

    /// Drops the bits that the CPU, in the mode given, does not have.
    pub fn set_registers(&mut self, registers: Registers) {
        self.processor.registers = registers.fitted_to(self.cpu());
        self.bus.stale_mask.0 = NEVER;
        self.bus.asleep = false;
    }

    /// Holds the IRQ pin active, or lets it go.
    pub fn set_irq(&mut self, active: bool) {
        self.bus.irq_pin = active;
    }

    /// Access through this has no side effects, and sees no device's registers.
    pub fn memory(&self) -> &Memory {
        &self.bus.memory
    }

    pub fn memory_mut(&mut self) -> &mut Memory {
        &mut self.bus.memory
    }

    pub fn peek(&self, address: u16) -> u8 {
        self.memory().peek(address)
    }

    pub fn peek_word(&self, address: u16) -> u16 {
        self.memory().peek_word(address)
    }

    pub fn poke(&mut self, address: u16, byte: u8) {
        self.memory_mut().poke(address, byte);
    }

    pub fn poke_word(&mut self, address: u16, word: u16) {
        self.memory_mut().poke_word(address, word);
    }

    pub fn watch_writes(&mut self, address: u16) {
        self.memory_mut().mark(address..=address, attribute::WATCH);
    }

    pub fn set_breakpoint(&mut self, address: u16) {
        self.memory_mut()
            .mark(address..=address, attribute::BREAKPOINT);
    }

    /// Gives `Stop::Trap` in place of any instruction in `range`, for as long as PC stays there.
    pub fn trap(&mut self, range: RangeInclusive<u16>) {
        self.memory_mut().mark(range, attribute::TRAP);
    }

    pub fn untrap(&mut self, range: RangeInclusive<u16>) {
        self.memory_mut().unmark(range, attribute::TRAP);
    }

    /// Does what `rts` would, cycles included: the usual way out of a trap.
    pub fn return_from_subroutine(&mut self) {
        let mut registers = self.registers();
        let address = [(); 2].map(|()| {
            registers.s = registers.s.wrapping_add(1);
            registers = registers.fitted_to(self.cpu());
            self.peek(registers.s)
        });
        registers.pc = u16::from_le_bytes(address).wrapping_add(1);
        self.set_registers(registers);
        self.processor.cycles += RTS_CYCLES;
    }

    /// Makes this kind of data access to `range` a `Fault::Forbidden`.
    pub fn forbid(&mut self, range: RangeInclusive<u16>, access: Access) {
        self.memory_mut().mark(range, ban_on(access));
    }

    pub fn allow(&mut self, range: RangeInclusive<u16>, access: Access) {
        self.memory_mut().unmark(range, ban_on(access));
    }

    /// Allows or forbids both kinds.
    pub fn set_open(&mut self, range: RangeInclusive<u16>, open: bool) {
        for access in [Access::Read, Access::Write] {
            match open {
                true => self.allow(range.clone(), access),
                false => self.forbid(range.clone(), access),
            }
        }
    }

    /// Tells a patient host that the program asks for each key, even if it also takes interrupts.
    pub fn expect_polling(&mut self) {
        self.bus.keyboard.is_polled = true;
    }

    /// Whether `brk` gives `Stop::Exited`, with PC left on it, rather than use its vector.
    pub fn set_brk_exits(&mut self, exits: bool) {
        self.bus.brk_exits = exits;
    }
}

fn ban_on(access: Access) -> u16 {
    match access {
        Access::Read => attribute::NO_READ,
        Access::Write => attribute::NO_WRITE,
    }
}
