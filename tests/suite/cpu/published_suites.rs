//! Test suites that are not part of the project. `docs/emulator.md` says how to run them.

use std::path::PathBuf;

use forth65::emulator::{BufferedConsole, Machine, Registers, Stop};
use forth65::isa::Cpu;
use serde::Deserialize;

pub fn path_in(variable: &str) -> PathBuf {
    let path = std::env::var_os(variable);
    path.unwrap_or_else(|| panic!("set {variable}")).into()
}

fn machine_with_16_mib() -> Machine {
    Machine::bare(Cpu::W65816, Some(0x1_0000..=0xFF_FFFF))
}

#[test]
#[ignore = "needs Klaus2m5/6502_65C02_functional_tests in DORMANN_TESTS"]
fn dormann_functional_tests() {
    for (cpu, name, success) in [
        (Cpu::Nmos6502, "6502_functional_test", 0x3469),
        (Cpu::W65c02, "6502_functional_test", 0x3469),
        (Cpu::W65c02, "65C02_extended_opcodes_test", 0x24F1),
    ] {
        let path = path_in("DORMANN_TESTS").join(format!("bin_files/{name}.bin"));
        let mut machine = Machine::bare(cpu, None);
        for (address, byte) in (0..=u16::MAX).zip(std::fs::read(path).unwrap()) {
            machine.poke(address, byte);
        }
        machine.set_registers(Registers {
            pc: 0x0400,
            ..Registers::AFTER_RESET
        });
        machine.set_breakpoint(success);
        let stop = machine.run(&mut BufferedConsole::default(), 200_000_000);
        assert_eq!(
            stop,
            Stop::Breakpoint,
            "{name} on the {cpu}: {:X?}",
            machine.registers()
        );
    }
}

#[test]
#[ignore = "needs cputest-full.sfc of gilyon/snes-tests in SNES_CPUTEST"]
fn snes_cputest() {
    const VERTICAL_BLANK: u16 = 0x4210;
    const TEST_NUMBER: u16 = 0x0010;
    const CASES: u16 = 1_610;
    const SCREEN: u16 = 0x2118;
    const ROM_BANK_SIZE: usize = 0x8000;

    let mut machine = machine_with_16_mib();
    let rom = std::fs::read(path_in("SNES_CPUTEST")).unwrap();
    for (bank, bytes) in (0..).zip(rom.chunks(ROM_BANK_SIZE)) {
        for (address, &byte) in (0x8000..).zip(bytes) {
            machine.memory_mut().poke_long(bank << 16 | address, byte);
        }
    }
    machine.set_registers(Registers {
        pc: machine.peek_word(0xFFFC),
        ..Registers::AFTER_RESET
    });
    machine.watch_writes(SCREEN);
    let mut screen = String::new();
    while machine.cycles() < 20_000_000 {
        machine.poke(VERTICAL_BLANK, !machine.peek(VERTICAL_BLANK));
        match machine.run(&mut BufferedConsole::default(), machine.cycles() + 50) {
            Stop::Watch { .. } => screen.push(machine.peek(SCREEN).into()),
            stop => assert_eq!(stop, Stop::CycleLimit),
        }
    }
    let last = machine.peek_word(TEST_NUMBER);
    assert!(
        screen.ends_with("Success") && !screen.contains("Failed"),
        "case ${last:04X}"
    );
    assert_eq!(last + 1, CASES);
}

#[derive(Deserialize)]
struct Case {
    name: String,
    initial: State,
    #[serde(rename = "final")]
    expected: State,
    cycles: Vec<serde::de::IgnoredAny>,
}

#[derive(Deserialize)]
struct State {
    pc: u16,
    s: u16,
    p: u8,
    a: u16,
    x: u16,
    y: u16,
    dbr: u8,
    d: u16,
    pbr: u8,
    e: u8,
    ram: Vec<(u32, u8)>,
}

impl State {
    fn registers(&self) -> Registers {
        let Self {
            pc, s, p, a, x, y, ..
        } = *self;
        let (direct_page, data_bank, program_bank) = (self.d, self.dbr, self.pbr);
        Registers {
            a,
            x,
            y,
            s,
            pc,
            p,
            direct_page,
            data_bank,
            program_bank,
            emulation: self.e == 1,
        }
    }
}

#[test]
#[ignore = "needs a folder of SingleStepTests/65816 files in SINGLE_STEP_TESTS"]
fn single_step_tests() {
    let mut machine = machine_with_16_mib();
    let mut count = 0;
    for entry in std::fs::read_dir(path_in("SINGLE_STEP_TESTS")).unwrap() {
        let text = std::fs::read(entry.unwrap().path()).unwrap();
        for case in serde_json::from_slice::<Vec<Case>>(&text).unwrap() {
            for &(address, byte) in &case.initial.ram {
                machine.memory_mut().poke_long(address, byte);
            }
            machine.set_registers(case.initial.registers());
            let start = machine.cycles();
            machine.step(&mut BufferedConsole::default());
            assert_eq!(
                machine.registers(),
                case.expected.registers(),
                "{}",
                case.name
            );
            assert_eq!(
                machine.cycles() - start,
                case.cycles.len() as u64,
                "{}",
                case.name
            );
            for &(address, byte) in &case.expected.ram {
                assert_eq!(
                    machine.memory().peek_long(address),
                    Some(byte),
                    "{}",
                    case.name
                );
            }
            count += 1;
        }
    }
    assert!(count > 0);
    println!("{count} cases");
}
