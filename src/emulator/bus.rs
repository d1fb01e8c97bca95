//! What lies beyond the CPU's fast path: devices, ROM, watches, traps and interrupt lines.
//!
//! A core runs until the cycle count reaches `deadline` and looks at nothing else, so whatever
//! needs the machine's attention brings the deadline forward.

use std::ops::RangeInclusive;

use super::console::{Console, Keyboard};
use super::cpu::Vectors;
use super::devices::{Activity, Context, Device, NEVER, Signals};
use super::memory::{Access, Memory, attribute};
use super::{Fault, Stop, Storage};

#[derive(Clone)]
pub(super) struct Bus {
    pub memory: Memory,
    pub deadline: u64,
    pub stop: Option<Stop>,
    devices: Vec<Slot>,
    /// Of all devices together.
    pub signals: Signals,
    pub keyboard: Keyboard,
    pub activity: Activity,
    /// Ends the slice at a poll of the empty keyboard.
    pub sampling_polls: bool,
    /// The IRQ pin, as driven by the host.
    pub irq_pin: bool,
    /// `cli`, `sei` and `plp` act one instruction late: when the last ended, and I before it.
    pub stale_mask: (u64, bool),
    pub asleep: bool,
    pub vectors: Vectors,
    pub brk_exits: bool,
    /// The cycle and address of the breakpoint last reported, so that a run can leave it.
    reported_breakpoint: Option<(u64, u16)>,
}

#[derive(Clone)]
struct Slot {
    addresses: RangeInclusive<u16>,
    device: Box<dyn Device>,
}

/// The instruction behind an access.
#[derive(Clone, Copy)]
pub(super) struct Origin {
    pub pc: u16,
    pub now: u64,
}

impl Bus {
    pub fn new(memory: Memory) -> Self {
        Self {
            memory,
            deadline: 0,
            stop: None,
            devices: Vec::new(),
            signals: Signals::QUIET,
            keyboard: Keyboard::default(),
            activity: Activity::default(),
            sampling_polls: false,
            irq_pin: false,
            stale_mask: (NEVER, false),
            asleep: false,
            vectors: Vectors::Standard,
            brk_exits: false,
            reported_breakpoint: None,
        }
    }

    pub fn plug(&mut self, addresses: RangeInclusive<u16>, device: Box<dyn Device>) {
        self.memory.mark(addresses.clone(), attribute::DEVICE);
        self.devices.push(Slot { addresses, device });
    }

    pub fn mount(&mut self, storage: &Storage) {
        for slot in &mut self.devices {
            slot.device.mount(storage);
        }
    }

    /// Stops after the current instruction. A fault outranks any other reason.
    #[cold]
    pub fn halt(&mut self, stop: Stop) {
        if !matches!(self.stop, Some(Stop::Fault(_))) {
            self.stop = Some(stop);
        }
        self.deadline = 0;
    }

    pub fn sleep(&mut self) {
        self.asleep = true;
        self.deadline = 0;
    }

    /// The source that asks for an interrupt, if any does.
    #[inline]
    pub fn irq(&self) -> Option<u8> {
        let pin = self.irq_pin.then_some(Vectors::IRQ_PIN);
        self.signals.irq.or(pin)
    }

    /// Notes an instruction that may have changed I, and what the next check must take it for.
    #[inline]
    pub fn mask_changed(&mut self, now: u64, masked: bool) {
        self.stale_mask = (now, masked);
        if self.irq().is_some() {
            self.deadline = 0;
        }
    }

    #[cold]
    #[inline(never)]
    pub fn read(&mut self, console: &mut dyn Console, address: u32, origin: Origin) -> u8 {
        let pc = origin.pc;
        let Ok(address) = u16::try_from(address) else {
            // Harmless on a board, and `-1 @` reaches into the next bank.
            return self.memory.peek_long(address).unwrap_or(0);
        };
        let attributes = self.memory.attributes(address);
        if attributes & attribute::NO_READ != 0 {
            self.forbid(Access::Read, address, pc);
        } else if attributes & attribute::DEVICE != 0 {
            return self.with_device(console, address, origin.now, |device, register, context| {
                device.read(register, context)
            });
        }
        self.memory.peek(address)
    }

    #[cold]
    #[inline(never)]
    pub fn write(&mut self, console: &mut dyn Console, address: u32, byte: u8, origin: Origin) {
        let pc = origin.pc;
        let Ok(address) = u16::try_from(address) else {
            if !self.memory.poke_long(address, byte) {
                self.halt(Stop::Fault(Fault::NoMemory { address, pc }));
            }
            return;
        };
        let attributes = self.memory.attributes(address);
        if attributes & attribute::NO_WRITE != 0 {
            self.forbid(Access::Write, address, pc);
        } else if attributes & attribute::DEVICE != 0 {
            self.with_device(console, address, origin.now, |device, register, context| {
                device.write(register, byte, context);
            });
        } else if attributes & attribute::ABSENT != 0 {
            let address = address.into();
            self.halt(Stop::Fault(Fault::NoMemory { address, pc }));
        } else if attributes & attribute::ROM != 0 {
            self.halt(Stop::Fault(Fault::RomWrite { address, pc }));
        } else {
            self.memory.poke(address, byte);
        }
        if attributes & attribute::WATCH != 0 && self.stop.is_none() {
            self.halt(Stop::Watch { address });
        }
    }

    /// As `Memory::plain_fetch`, or `None` if the instruction must not run.
    #[cold]
    #[inline(never)]
    pub fn fetch(&mut self, bank: u8, origin: Origin) -> Option<u32> {
        let Origin { pc, now } = origin;
        let long = |offset| u32::from(bank) << 16 | u32::from(pc.wrapping_add(offset));
        let attributes = match bank {
            0 => self.memory.attributes(pc),
            _ => 0,
        };
        let stop = if attributes & attribute::BREAKPOINT != 0
            && self.reported_breakpoint.replace((now, pc)) != Some((now, pc))
        {
            Stop::Breakpoint
        } else if attributes & attribute::TRAP != 0 {
            Stop::Trap { address: pc }
        } else if attributes & attribute::EXIT != 0 {
            Stop::Exited
        } else if self.memory.peek_long(long(0)).is_none() {
            let address = long(0);
            Stop::Fault(Fault::NoMemory { address, pc })
        } else {
            let byte = |offset| self.memory.peek_long(long(offset)).unwrap_or(0);
            return Some(u32::from_le_bytes([0, 1, 2, 3].map(byte)));
        };
        self.halt(stop);
        None
    }

    /// Lets the next instruction run even if it has a breakpoint.
    pub fn pass_breakpoint(&mut self, origin: Origin) {
        self.reported_breakpoint = Some((origin.now, origin.pc));
    }

    /// Brings the devices whose events are due up to `now`.
    pub fn advance_devices(&mut self, console: &mut dyn Console, now: u64) {
        let (devices, mut context) = self.split(console, now);
        for Slot { device, .. } in devices {
            if device.signals().next_call() <= now {
                device.advance(&mut context);
            }
        }
        self.gather_signals();
    }

    pub fn gather_signals(&mut self) {
        let all = self.devices.iter().map(|slot| slot.device.signals());
        self.signals = all.fold(Signals::QUIET, Signals::merge);
    }

    fn forbid(&mut self, access: Access, address: u16, pc: u16) {
        self.halt(Stop::Fault(Fault::Forbidden {
            access,
            address,
            pc,
        }));
    }

    fn with_device<T: Default>(
        &mut self,
        console: &mut dyn Console,
        address: u16,
        now: u64,
        access: impl FnOnce(&mut dyn Device, u16, &mut Context<'_>) -> T,
    ) -> T {
        let (devices, mut context) = self.split(console, now);
        let slot = devices
            .iter_mut()
            .find(|slot| slot.addresses.contains(&address));
        let result = slot.map_or_else(T::default, |slot| {
            access(
                &mut *slot.device,
                address - slot.addresses.start(),
                &mut context,
            )
        });
        self.gather_signals();
        self.deadline = self.deadline.min(self.signals.next_call());
        if self.signals.irq.is_some() || self.sampling_polls && self.activity.polled_in_vain {
            self.deadline = 0;
        }
        result
    }

    fn split<'a>(
        &'a mut self,
        console: &'a mut dyn Console,
        now: u64,
    ) -> (&'a mut [Slot], Context<'a>) {
        let context = Context {
            now,
            memory: &mut self.memory,
            console,
            keyboard: &mut self.keyboard,
            activity: &mut self.activity,
        };
        (&mut self.devices, context)
    }
}
