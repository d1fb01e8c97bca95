//! One call of a stand-in: its registers, and its checked view of memory.

use super::SystemFault;
use crate::emulator::memory::attribute;
use crate::emulator::{Access, Console, Fault, Machine, Registers, Stop, flag};

/// How much of the CPU's stack a call of the real software takes.
const STACK_USE: u16 = 30;
const RESULT_FLAGS: u8 = flag::NEGATIVE | flag::OVERFLOW | flag::ZERO | flag::CARRY;

pub type Outcome<T = ()> = Result<T, Stop>;

/// What a stand-in keeps from call to call.
pub trait State {
    /// The seed of what it spoils registers and memory with.
    fn noise_seed(&mut self) -> &mut u32;
}

pub struct Call<'a, System> {
    pub state: &'a mut System,
    pub machine: &'a mut Machine,
    pub console: &'a mut dyn Console,
    pub address: u16,
    pub given: Registers,
    /// What the caller gets back: noise, but for the results and what the routine keeps.
    pub out: Registers,
    /// How many bytes after the `jsr` have been taken as arguments.
    inline_size: u16,
}

impl<'a, System: State> Call<'a, System> {
    pub fn new(
        state: &'a mut System,
        machine: &'a mut Machine,
        console: &'a mut dyn Console,
        address: u16,
    ) -> Self {
        let given = machine.registers();
        let mut call = Self {
            state,
            machine,
            console,
            address,
            given,
            out: given,
            inline_size: 0,
        };
        [call.out.a, call.out.x, call.out.y] = [(); 3].map(|()| call.noise().into());
        call.out.p = given.p & !RESULT_FLAGS | call.noise() & RESULT_FLAGS;
        call
    }

    /// Runs the routine and returns to its caller.
    pub fn serve(&mut self, routine: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        if self.given.p & flag::DECIMAL != 0 {
            return Err(self.mistake("was made in decimal mode"));
        }
        if self.given.s < 0x0100 + STACK_USE {
            return Err(self.mistake("has too little of the CPU's stack left"));
        }
        routine(self)?;
        for address in self.given.s - STACK_USE + 1..=self.given.s {
            self.spoil(address);
        }
        let resume = self.return_address().wrapping_add(self.inline_size);
        self.machine.poke_word(self.given.s + 1, resume);
        self.machine.set_registers(self.out);
        self.machine.return_from_subroutine();
        Ok(())
    }

    pub fn mistake(&self, mistake: &'static str) -> Stop {
        let address = self.address;
        SystemFault::BadCall { address, mistake }.into()
    }

    /// The same on every run.
    pub fn noise(&mut self) -> u8 {
        let state = self.state.noise_seed();
        *state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        state.to_be_bytes()[0]
    }

    pub fn spoil(&mut self, address: u16) {
        let byte = self.noise();
        self.machine.poke(address, byte);
    }

    pub fn a(&self) -> u8 {
        self.given.a as u8
    }

    /// A is the high byte.
    pub fn ay(&self) -> u16 {
        self.given.a << 8 | self.given.y
    }

    pub fn set_a(&mut self, byte: u8) {
        self.out.a = byte.into();
    }

    pub fn set_ay(&mut self, word: u16) {
        (self.out.a, self.out.y) = (word >> 8, word & 0xFF);
    }

    pub fn set_flag(&mut self, flag: u8, on: bool) {
        self.out.p = self.out.p & !flag | if on { flag } else { 0 };
    }

    /// As `lda` does.
    pub fn load_a(&mut self, byte: u8) {
        self.set_a(byte);
        self.set_flag(flag::ZERO, byte == 0);
        self.set_flag(flag::NEGATIVE, byte >= 0x80);
    }

    /// Carry says whether it failed, and then A says why.
    pub fn report(&mut self, result: Result<(), u8>) {
        self.set_flag(flag::CARRY, result.is_err());
        if let Err(code) = result {
            self.load_a(code);
        }
    }

    pub fn keep_index_registers(&mut self) {
        (self.out.x, self.out.y) = (self.given.x, self.given.y);
    }

    /// The address of the `jsr`'s last byte.
    fn return_address(&self) -> u16 {
        self.machine.peek_word(self.given.s + 1)
    }

    pub fn inline_byte(&mut self) -> Outcome<u8> {
        self.inline_size = self.inline_size.wrapping_add(1);
        self.read(self.return_address().wrapping_add(self.inline_size))
    }

    pub fn inline_word(&mut self) -> Outcome<u16> {
        Ok(u16::from_le_bytes([
            self.inline_byte()?,
            self.inline_byte()?,
        ]))
    }

    /// A routine may not do for the command what the command may not do itself.
    pub fn check(&self, access: Access, address: u16) -> Outcome {
        let ban = match access {
            Access::Read => attribute::NO_READ,
            Access::Write => attribute::NO_WRITE,
        };
        match self.machine.memory().attributes(address) & ban {
            0 => Ok(()),
            _ => Err(Stop::Fault(Fault::Forbidden {
                access,
                address,
                pc: self.return_address().wrapping_sub(2),
            })),
        }
    }

    pub fn read(&self, address: u16) -> Outcome<u8> {
        self.check(Access::Read, address)?;
        Ok(self.machine.peek(address))
    }

    pub fn read_bytes(&self, address: u16, count: u16) -> Outcome<Vec<u8>> {
        let byte = |offset| self.read(address.wrapping_add(offset));
        (0..count).map(byte).collect()
    }

    pub fn read_counted(&self, address: u16) -> Outcome<Vec<u8>> {
        self.read_bytes(address.wrapping_add(1), self.read(address)?.into())
    }

    pub fn write(&mut self, address: u16, bytes: &[u8]) -> Outcome {
        for offset in 0..bytes.len() as u16 {
            self.check(Access::Write, address.wrapping_add(offset))?;
        }
        self.put(address, bytes);
        Ok(())
    }

    pub fn write_counted(&mut self, address: u16, text: &[u8]) -> Outcome {
        let length = u8::try_from(text.len())
            .map_err(|_| self.mistake("makes a string of over 255 characters"))?;
        self.write(address, &[&[length], text].concat())
    }

    /// Writes to the shell's own memory.
    pub fn put(&mut self, address: u16, bytes: &[u8]) {
        for (offset, &byte) in (0..).zip(bytes) {
            self.machine.poke(address.wrapping_add(offset), byte);
        }
    }

    pub fn put_counted(&mut self, address: u16, text: &[u8]) {
        self.put(address, &[&[text.len() as u8], text].concat());
    }
}
