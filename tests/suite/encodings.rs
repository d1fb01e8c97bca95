//! Every opcode's encoding, against two other assemblers.

use std::fs;
use std::process::Command;

use forth65::asm::assemble;
use forth65::isa::{Cpu, Mnemonic, Mode, Opcode, opcodes};

const ORIGIN: u16 = 0x8000;

#[derive(Clone, Copy, PartialEq)]
enum Assembler {
    Ours,
    Tass,
    Ca65,
}

/// The operands have distinct bytes, so that a wrong order shows.
fn statement(opcode: Opcode, assembler: Assembler) -> String {
    let label = format!("at{}", opcode.code);
    let ahead = format!("{label}+9");
    let (first, second) = match (opcode.mode, opcode.mode.operand_size()) {
        (Mode::Relative, _) => ("*-5", ""),
        (Mode::RelativeLong, _) => ("*+$1234", ""),
        (Mode::ZeroPageRelative, _) => ("$42", ahead.as_str()),
        (Mode::BlockMove, _) => ("$12", "$34"),
        (_, 2) => ("$1234", ""),
        (_, 3) => ("$123456", ""),
        _ => ("$42", ""),
    };
    let operand = opcode.mode.notation(first, second);
    let name = opcode.mnemonic.to_string();
    let numbered = name.split_at_checked(3).filter(|(_, bit)| !bit.is_empty());
    let instruction = match (assembler, opcode.mnemonic, numbered) {
        (Assembler::Tass, _, Some((stem, bit))) => format!("{stem} {bit},{operand}"),
        (Assembler::Tass, Mnemonic::Pea, _) => format!("pea #{operand}"),
        (Assembler::Ca65, Mnemonic::Cop | Mnemonic::Wdm, _) => format!("{name} {first}"),
        _ => format!("{name} {operand}"),
    };
    format!("{label}: {instruction}")
}

fn program(cpu: Cpu, assembler: Assembler) -> String {
    // Release 1.58 of 64tass has no mnemonic for the reserved `wdm`.
    let lines = opcodes(cpu).map(|opcode| match (assembler, opcode.mnemonic) {
        (Assembler::Tass, Mnemonic::Wdm) => " .byte $42, $42\n".into(),
        _ => format!(" {}\n", statement(opcode, assembler)),
    });
    lines.collect()
}

fn run(command: &mut Command) {
    let output = command.output().expect("the assembler is installed");
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{errors}");
}

fn theirs(cpu: Cpu, assembler: Assembler, widths: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let tool = |name: &str, arguments: &str| {
        run(Command::new(name)
            .args(arguments.split(' '))
            .current_dir(&folder));
    };
    let write = |head: String| {
        let text = format!("{head}\n{widths}\n{}", program(cpu, assembler));
        fs::write(folder.path().join("all.s"), text).unwrap();
    };
    if assembler == Assembler::Tass {
        let name = ["6502", "w65c02", "65816"][cpu as usize];
        write(format!(" .cpu \"{name}\"\n* = {ORIGIN}"));
        tool("64tass", "-q -b -o all.bin all.s");
    } else {
        let name = ["6502", "65C02", "65816"][cpu as usize];
        write(format!(" .setcpu \"{name}\"\n .org {ORIGIN}"));
        tool("ca65", "all.s");
        tool("ld65", "-t none -o all.bin all.o");
    }
    fs::read(folder.path().join("all.bin")).unwrap()
}

/// `narrow` and `wide` are the other assembler's directives for the 65816's register widths.
fn compare(assembler: Assembler, narrow: &str, wide: &str) {
    for (cpu, our_widths, their_widths) in [
        (Cpu::Nmos6502, "", ""),
        (Cpu::W65c02, "", ""),
        (Cpu::W65816, ".a8\n.i8", narrow),
        (Cpu::W65816, ".a16\n.i16", wide),
    ] {
        let text = format!("{our_widths}\n{}", program(cpu, Assembler::Ours));
        let ours = assemble(cpu, ORIGIN, &text).unwrap();
        let theirs = theirs(cpu, assembler, their_widths);
        let instructions = || ours.lines.iter().filter(|line| line.is_instruction);
        assert_eq!(instructions().count(), opcodes(cpu).count());
        for (line, opcode) in instructions().zip(opcodes(cpu)) {
            let start = usize::from(line.address - ORIGIN);
            let span = start..start + line.size;
            let text = statement(opcode, Assembler::Ours);
            assert_eq!(theirs[start], opcode.code, "{cpu}: {text}");
            let bytes = &ours.segments[0].bytes[span.clone()];
            assert_eq!(bytes, &theirs[span], "{cpu}: {text}");
        }
        assert_eq!(ours.segments[0].bytes.len(), theirs.len());
    }
}

#[test]
#[ignore = "needs 64tass"]
fn outside_64tass_encodes_every_opcode_alike() {
    compare(Assembler::Tass, " .as\n .xs", " .al\n .xl");
}

#[test]
#[ignore = "needs cc65"]
fn outside_ca65_encodes_every_opcode_alike() {
    compare(Assembler::Ca65, " .a8\n .i8", " .a16\n .i16");
}
