//! Every opcode, from random states, on our 65c02 and on the `w65c02s` crate.

use forth65::emulator::{BufferedConsole, Machine, Registers, flag};
use forth65::isa::Cpu;
use w65c02s::{W65C02S, op};

const CASES_PER_OPCODE: usize = 1_000;
const UNUSED_FLAGS: u8 = 0x30;

struct Bus {
    memory: Vec<u8>,
    cycles: u64,
    written: Vec<u16>,
}

impl w65c02s::System for Bus {
    fn read(&mut self, _: &mut W65C02S, address: u16) -> u8 {
        self.cycles += 1;
        self.memory[usize::from(address)]
    }

    fn write(&mut self, _: &mut W65C02S, address: u16, byte: u8) {
        self.cycles += 1;
        self.memory[usize::from(address)] = byte;
        self.written.push(address);
    }
}

/// The crate leaves N and Z alone after a pull; the chip sets them.
fn corrected_flags(peer: &W65C02S, opcode: u8) -> u8 {
    let pulled = match opcode {
        op::PLA => peer.get_a(),
        op::PLX => peer.get_x(),
        op::PLY => peer.get_y(),
        _ => return peer.get_p(),
    };
    let zero = u8::from(pulled == 0) * flag::ZERO;
    peer.get_p() & !(flag::NEGATIVE | flag::ZERO) | pulled & flag::NEGATIVE | zero
}

#[test]
fn results_and_cycles_agree() {
    let mut random = fastrand::Rng::with_seed(6502);
    let mut machine = Machine::bare(Cpu::W65c02, None);
    let memory: Vec<u8> = (0..=u16::MAX).map(|_| random.u8(..)).collect();
    (0..=u16::MAX).for_each(|address| machine.poke(address, memory[usize::from(address)]));
    let mut bus = Bus {
        memory,
        cycles: 0,
        written: Vec::new(),
    };
    let mut peer = W65C02S::new();
    peer.step(&mut bus);

    for opcode in (0..=u8::MAX).filter(|code| ![op::WAI, op::STP].contains(code)) {
        for _ in 0..CASES_PER_OPCODE {
            let [a, x, y, s, p] = [(); 5].map(|()| random.u8(..));
            // Clear of the stack, since a `jsr` that overwrites its own operand is not modelled.
            let pc = random.u16(0x0200..);
            for (offset, byte) in (0..).zip([opcode, random.u8(..), random.u8(..)]) {
                machine.poke(pc.wrapping_add(offset), byte);
                bus.memory[usize::from(pc.wrapping_add(offset))] = byte;
            }
            let [wide_a, wide_x, wide_y, wide_s] = [a, x, y, s].map(u16::from);
            machine.set_registers(Registers {
                a: wide_a,
                x: wide_x,
                y: wide_y,
                s: wide_s,
                pc,
                p,
                ..Registers::AFTER_RESET
            });
            peer.set_a(a);
            peer.set_x(x);
            peer.set_y(y);
            peer.set_s(s);
            peer.set_p(p);
            peer.set_pc(pc);
            let (before, start) = (machine.registers(), machine.cycles());
            // The crate omits the data sheet's decimal-mode cycle where the operand is immediate.
            let decimal = p & flag::DECIMAL != 0;
            bus.cycles = (decimal && [op::ADC_IMM, op::SBC_IMM].contains(&opcode)).into();

            assert_eq!(machine.step(&mut BufferedConsole::default()), None);
            peer.step(&mut bus);

            let expected = Registers {
                a: peer.get_a().into(),
                x: peer.get_x().into(),
                y: peer.get_y().into(),
                s: 0x0100 | u16::from(peer.get_s()),
                pc: peer.get_pc(),
                p: corrected_flags(&peer, opcode) | UNUSED_FLAGS,
                ..before
            };
            let ours = (machine.registers(), machine.cycles() - start);
            assert_eq!(
                ours,
                (expected, bus.cycles),
                "${opcode:02X} from {before:X?}"
            );
            for address in bus.written.drain(..) {
                assert_eq!(
                    machine.peek(address),
                    bus.memory[usize::from(address)],
                    "${opcode:02X}"
                );
            }
        }
        let same = (0..=u16::MAX).all(|at| machine.peek(at) == bus.memory[usize::from(at)]);
        assert!(same, "${opcode:02X} wrote where it should not");
    }
}
