use super::*;
use crate::asm::Segment;
use crate::board::Board;
use crate::isa::Cpu;

const LIMIT: u64 = 1_000_000;

fn py65mon(cpu: Cpu, code: &[u8]) -> Machine {
    let board = Board {
        cpu,
        ..Board::load("py65mon").unwrap()
    };
    let segments = vec![Segment::new(0x8000, code).unwrap()];
    Machine::new(&board, &board.image(segments, 0x8000))
}

fn run(machine: &mut Machine) -> Stop {
    machine.run(&mut BufferedConsole::default(), LIMIT)
}

/// lda $F004 / beq * - 3 / sta $F001 / bra * - 8
const ECHO: &[u8] = &[0xAD, 0x04, 0xF0, 0xF0, 0xFB, 0x8D, 0x01, 0xF0, 0x80, 0xF6];

#[test]
fn a_program_that_polls_for_a_key_hands_control_back() {
    let mut machine = py65mon(Cpu::W65c02, ECHO);
    let mut console = BufferedConsole::new("hi");
    assert_eq!(machine.run(&mut console, LIMIT), Stop::WaitingForInput);
    console.input.push_back(b'!');
    assert_eq!(machine.run(&mut console, LIMIT), Stop::WaitingForInput);
    assert_eq!(console.text(), "hi!");
    assert!(machine.cycles() < 10_000);
}

#[test]
fn a_program_that_works_between_polls_runs_on() {
    // lda $F004 / inc $10 / bne * - 5 / stp
    let code = [0xAD, 0x04, 0xF0, 0xE6, 0x10, 0xD0, 0xF9, 0xDB];
    assert_eq!(run(&mut py65mon(Cpu::W65c02, &code)), Stop::Exited);
}

#[test]
fn a_write_to_rom_names_address_and_instruction() {
    let mut machine = py65mon(Cpu::W65c02, &[0xEA, 0x8D, 0x00, 0x90]);
    let fault = Fault::RomWrite {
        address: 0x9000,
        pc: 0x8001,
    };
    assert_eq!(run(&mut machine), Stop::Fault(fault));
}

#[test]
fn watches_breakpoints_and_traps_stop_and_resume() {
    // sta $10 / jsr $9000 / nop / brk
    let mut machine = py65mon(Cpu::W65c02, &[0x85, 0x10, 0x20, 0x00, 0x90, 0xEA, 0x00]);
    machine.watch_writes(0x10);
    machine.trap(0x9000..=0x9000);
    machine.set_breakpoint(0x8005);
    assert_eq!(run(&mut machine), Stop::Watch { address: 0x10 });
    assert_eq!(run(&mut machine), Stop::Trap { address: 0x9000 });
    machine.return_from_subroutine();
    assert_eq!(run(&mut machine), Stop::Breakpoint);
    assert_eq!(run(&mut machine), Stop::Exited);
    assert_eq!(
        (machine.registers().pc, machine.cycles()),
        (0x8006, 7 + 3 + 6 + 6 + 2)
    );
}

#[test]
fn the_nmos_6502_stops_at_a_65c02_opcode() {
    let stop = run(&mut py65mon(Cpu::Nmos6502, &[0xDA]));
    assert_eq!(
        stop.to_string(),
        "the 6502 has no opcode $DA, found at $8000"
    );
}

#[test]
fn only_the_nmos_6502_wraps_an_indirect_jump_in_its_page() {
    for (cpu, target) in [(Cpu::Nmos6502, 0x1134), (Cpu::W65c02, 0x2234)] {
        let mut machine = py65mon(cpu, &[0x6C, 0xFF, 0x04]);
        machine.poke(0x0400, 0x11);
        machine.poke_word(0x04FF, 0x2234);
        machine.step(&mut BufferedConsole::default());
        assert_eq!(machine.registers().pc, target);
    }
}

#[test]
fn only_the_65c02_has_true_flags_after_decimal_addition() {
    for (cpu, flags) in [(Cpu::Nmos6502, flag::NEGATIVE), (Cpu::W65c02, flag::ZERO)] {
        // sed / clc / lda #$99 / adc #1 / brk
        let mut machine = py65mon(cpu, &[0xF8, 0x18, 0xA9, 0x99, 0x69, 0x01, 0x00]);
        run(&mut machine);
        let Registers { a, p, .. } = machine.registers();
        assert_eq!(
            (a, p & (flag::NEGATIVE | flag::ZERO | flag::CARRY)),
            (0, flags | flag::CARRY)
        );
    }
}

#[test]
fn an_irq_comes_one_instruction_after_cli() {
    // cli / inx / inx
    let mut machine = py65mon(Cpu::W65c02, &[0x58, 0xE8, 0xE8]);
    machine.poke_word(0xFFFE, 0x9000);
    machine.set_irq(true);
    assert_eq!(run(&mut machine), Stop::Exited);
    assert_eq!((machine.registers().pc, machine.registers().x), (0x9000, 1));
}
