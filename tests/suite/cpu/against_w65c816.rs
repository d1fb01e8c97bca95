//! Every opcode, from random states in native mode, on our 65816 and on the `w65c816` crate.

use forth65::emulator::{BufferedConsole, Machine, Registers};
use forth65::isa::{Cpu, Mnemonic, decode};
use w65c816::{AddressType, CPU, Signals};

const CASES_PER_OPCODE: usize = 400;
const LAST_ADDRESS: u32 = 0xFF_FFFF;

/// Our machine's memory as it was before the instruction, under the peer's writes.
struct Bus<'a> {
    machine: &'a Machine,
    written: Vec<(u32, u8)>,
    resetting: bool,
    opcode_fetches: u32,
}

impl w65c816::System for Bus<'_> {
    fn read(&mut self, address: u32, kind: AddressType, _: &Signals) -> u8 {
        self.opcode_fetches += u32::from(kind == AddressType::Opcode);
        self.machine
            .memory()
            .peek_long(address & LAST_ADDRESS)
            .unwrap()
    }

    fn write(&mut self, address: u32, byte: u8, kind: AddressType, _: &Signals) {
        if kind != AddressType::Invalid {
            self.written.push((address & LAST_ADDRESS, byte));
        }
    }

    fn res(&mut self) -> bool {
        std::mem::take(&mut self.resetting)
    }
}

impl<'a> Bus<'a> {
    fn new(machine: &'a Machine) -> Self {
        Self {
            machine,
            written: Vec::new(),
            resetting: false,
            opcode_fetches: 0,
        }
    }

    /// Runs the peer up to its `count`th opcode fetch, and returns the cycles that took.
    fn run_to_fetch(&mut self, peer: &mut CPU, count: u32) -> u64 {
        for cycles in 0..100 {
            let before = peer.clone();
            peer.cycle(self);
            if self.opcode_fetches == count {
                *peer = before;
                return cycles;
            }
        }
        panic!("the peer hangs");
    }
}

fn random_state(random: &mut fastrand::Rng) -> Registers {
    Registers {
        a: random.u16(..),
        x: random.u16(..),
        y: random.u16(..),
        s: random.u16(..),
        pc: random.u16(..),
        p: random.u8(..),
        direct_page: random.u16(..) & if random.bool() { 0xFF00 } else { 0xFFFF },
        data_bank: random.u8(..) * random.u8(0..2),
        program_bank: random.u8(..) * random.u8(0..2),
        emulation: false,
    }
}

fn set_state(peer: &mut CPU, state: &Registers) {
    peer.set_e(false);
    peer.set_p(state.p);
    peer.set_c(state.a);
    peer.set_x(state.x);
    peer.set_y(state.y);
    peer.set_s(state.s);
    peer.set_pc(state.pc);
    peer.set_d(state.direct_page);
    peer.set_dbr(state.data_bank);
    peer.set_pbr(state.program_bank);
}

fn state(peer: &CPU) -> Registers {
    Registers {
        a: peer.c(),
        x: peer.x(),
        y: peer.y(),
        s: peer.s(),
        pc: peer.pc(),
        p: peer.p(),
        direct_page: peer.d(),
        data_bank: peer.dbr(),
        program_bank: peer.pbr(),
        emulation: peer.flags().emulation,
    }
}

#[test]
fn native_results_and_cycles_agree() {
    let mut random = fastrand::Rng::with_seed(65816);
    let mut machine = Machine::bare(Cpu::W65816, Some(0x1_0000..=LAST_ADDRESS));
    (0..=u16::MAX).for_each(|address| machine.poke(address, random.u8(..)));
    let mut after_reset = CPU::new();
    Bus {
        resetting: true,
        ..Bus::new(&machine)
    }
    .run_to_fetch(&mut after_reset, 2);

    let mut failures = Vec::new();
    for opcode in 0..=u8::MAX {
        let mnemonic = decode(Cpu::W65816, opcode).unwrap().mnemonic;
        if matches!(mnemonic, Mnemonic::Wai | Mnemonic::Stp) {
            continue;
        }
        for _ in 0..CASES_PER_OPCODE {
            machine.set_registers(random_state(&mut random));
            let before = machine.registers();
            for (offset, byte) in (0..).zip([opcode, random.u8(..), random.u8(..), random.u8(..)]) {
                let address = u32::from(before.pc.wrapping_add(offset));
                machine
                    .memory_mut()
                    .poke_long(u32::from(before.program_bank) << 16 | address, byte);
            }
            let mut peer = after_reset.clone();
            set_state(&mut peer, &before);
            let mut bus = Bus::new(&machine);
            let cycles = bus.run_to_fetch(&mut peer, 2);
            let written = bus.written;

            let start = machine.cycles();
            assert_eq!(machine.step(&mut BufferedConsole::default()), None);
            let peek =
                |&(address, _): &(u32, u8)| (address, machine.memory().peek_long(address).unwrap());
            let ours = (
                machine.registers(),
                machine.cycles() - start,
                written.iter().map(peek).collect(),
            );
            let theirs = (state(&peer), cycles, written);
            if ours != theirs {
                failures.push(format!(
                    "${opcode:02X} from {before:X?}\n gave {ours:X?}\n  not {theirs:X?}"
                ));
                break;
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
