//! The machine's state as lines of text, for the screen and for scripts alike.

use super::cursor::Cursor;
use crate::emulator::{Machine, flag};
use crate::isa::{self, Cpu, Disassembler, Mnemonic, Widths};
use crate::source::Position;
use crate::workbench::calls::Callee;
use crate::workbench::run::mailbox;
use crate::workbench::{Session, backtrace, stacks};

const LONGEST_INSTRUCTION: usize = 4;

/// The innermost place in the user's source that is being run or read.
pub fn position(session: &Session, cursor: &Cursor) -> Option<Position> {
    let frames = cursor.tracer.calls.frames().into_iter();
    let words = frames.filter(|frame| matches!(frame.callee, Callee::Word(_)));
    let mut places = words.filter_map(|frame| session.code().position_at(frame.at));
    places.next().cloned().or_else(|| session.position())
}

/// Where the program is: the word and the source line, and the next instruction if that is asked
/// for or there is no source.
pub fn location(
    session: &Session,
    cursor: &Cursor,
    in_detail: bool,
    is_brief: bool,
) -> Vec<String> {
    let mut lines = Vec::new();
    let frames = cursor.tracer.calls.frames();
    if let Some(at) = position(session, cursor) {
        let word = frames.iter().find(|frame| !frame.callee.is_library());
        let word = word.map(|word| match session.code().inlined_at(word.at) {
            Some(name) => format!(", in `{name}`"),
            None => format!(", in `{}`", word.callee.name(session.code())),
        });
        lines.push(format!("at {at}{}", word.unwrap_or_default()));
        if !is_brief {
            lines.extend(source(&at, 0));
        }
        if is_brief || !in_detail {
            return lines;
        }
    }
    for (address, text) in upcoming(session, cursor, 1) {
        let routine = session
            .code()
            .describe(address)
            .map(|name| format!("  <{name}>"));
        lines.push(text + &routine.unwrap_or_default());
    }
    lines
}

/// The line at a position, and `context` lines on either side.
pub fn source(at: &Position, context: u32) -> Vec<String> {
    let line = |number: u32| {
        let mark = if number == at.line && context > 0 {
            '>'
        } else {
            ' '
        };
        Some(format!("{mark}{number:4}  {}", at.file.line(number)?))
    };
    (at.line.saturating_sub(context)..=at.line + context)
        .filter_map(line)
        .collect()
}

pub fn registers(machine: &Machine) -> String {
    let it = machine.registers();
    let names = if it.emulation { "nv--dizc" } else { "nvmxdizc" };
    let spell = |(index, name): (usize, char)| match it.p & 0x80 >> index {
        0 => name,
        _ => name.to_ascii_uppercase(),
    };
    let flags: String = names.chars().enumerate().map(spell).collect();
    let (pc, a, x, y, s, cycles) = (it.pc, it.a, it.x, it.y, it.s, machine.cycles());
    match machine.cpu() {
        Cpu::W65816 => format!(
            "PC={pc:04X} A={a:04X} X={x:04X} Y={y:04X} S={s:04X} D={:04X} B={:02X} P={flags} cycles={cycles}",
            it.direct_page, it.data_bank,
        ),
        _ => {
            format!("PC={pc:04X} A={a:02X} X={x:02X} Y={y:02X} S={s:04X} P={flags} cycles={cycles}")
        }
    }
}

pub fn is_call(machine: &Machine) -> bool {
    let opcode = isa::decode(machine.cpu(), machine.peek(machine.registers().pc));
    opcode.is_some_and(|opcode| matches!(opcode.mnemonic, Mnemonic::Jsr | Mnemonic::Jsl))
}

/// Instructions with their addresses. On the 65816 the registers are taken as wide as they are now.
pub fn disassembly(session: &Session, start: u16, count: usize) -> Vec<(u16, String)> {
    let (machine, code) = (&session.machine, session.code());
    let size = (count * LONGEST_INSTRUCTION)
        .min(0xFFFF)
        .min(0x1_0000 - usize::from(start));
    let bytes = mailbox::load(machine, start, size as u16);
    let p = machine.registers().p;
    let widths = Widths {
        accumulator: p & flag::NARROW_ACCUMULATOR == 0,
        index: p & flag::NARROW_INDEX == 0,
    };
    let instructions = Disassembler::new(machine.cpu(), &bytes, start.into()).with_widths(widths);
    let line = |decoded: isa::Decoded| {
        let name = |address: u32| {
            let address = u16::try_from(address).ok()?;
            match decoded.target() {
                Some(_) => code.describe(address),
                None => code.label(address).map(String::from),
            }
        };
        let (address, bytes) = (decoded.address as u16, hex_bytes(decoded.bytes));
        (
            address,
            format!("{address:04X}  {bytes:9} {}", decoded.text(&name)),
        )
    };
    instructions.take(count).map(line).collect()
}

/// What runs next: instructions or, at a cell of threaded code, the cells from there on.
pub fn upcoming(session: &Session, cursor: &Cursor, count: usize) -> Vec<(u16, String)> {
    let (machine, code, calls) = (&session.machine, session.code(), &cursor.tracer.calls);
    let Some(start) = calls.user_place().filter(|_| calls.at_cell()) else {
        let pc = machine.registers().pc;
        let mut lines = disassembly(session, pc, count);
        // In the dictionary, the next word's header follows.
        if code.defined().any(|word| word.extent.contains(&pc.into())) {
            lines.retain(|&(address, _)| code.owner(address) == code.owner(pc));
        }
        return lines;
    };
    let line = |address: u16| {
        let (cell, bytes) = (
            machine.peek_word(address),
            hex_bytes(&mailbox::load(machine, address, 2)),
        );
        let name = code.describe(cell).filter(|_| cell > 0xFF);
        (
            address,
            format!(
                "{address:04X}  {bytes:9} {}",
                name.unwrap_or(cell.to_string())
            ),
        )
    };
    let cells = (start..=u16::MAX).step_by(2).take(count);
    cells
        .take_while(|&at| code.owner(at) == code.owner(start))
        .map(line)
        .collect()
}

pub fn hex_bytes(bytes: &[u8]) -> String {
    let digits: Vec<_> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    digits.join(" ")
}

/// `size` bytes in rows of `width`, as numbers and as text.
pub fn memory(machine: &Machine, start: u16, size: u16, width: u16) -> Vec<String> {
    let row = |offset: u16| {
        let address = start.wrapping_add(offset);
        let bytes = mailbox::load(machine, address, width.min(size - offset));
        let shown = |&byte: &u8| {
            if matches!(byte, b' '..=b'~') {
                char::from(byte)
            } else {
                '.'
            }
        };
        let text: String = bytes.iter().map(shown).collect();
        format!(
            "{address:04X}  {:1$} {text}",
            hex_bytes(&bytes),
            usize::from(width) * 3
        )
    };
    (0..size).step_by(width.into()).map(row).collect()
}

/// As `.s` prints it.
pub fn data_stack(cells: Option<Vec<u16>>) -> String {
    match cells {
        Some(cells) => {
            let items = cells.iter().map(|&cell| format!(" {}", cell as i16));
            format!("<{}>{}", cells.len(), items.collect::<String>())
        }
        None => "none here".into(),
    }
}

/// Top first, each entry with its address.
pub fn return_stack(session: &Session, cursor: &Cursor) -> Vec<(u16, String)> {
    let line = |entry: stacks::ReturnEntry| {
        let digits = entry.bytes.iter().rev().map(|byte| format!("{byte:02X}"));
        let line = format!(
            "{:>4}  {}",
            digits.collect::<String>(),
            entry.name.unwrap_or_default()
        );
        (entry.address, line.trim_end().to_owned())
    };
    // Under the user's words lies the interpreter, which is of no interest while they run.
    let floor = cursor
        .tracer
        .calls
        .floor()
        .filter(|_| session.target().is_resident());
    let bottom = floor.map_or(cursor.stacks.bottom, |floor| floor.saturating_add(2));
    let entries = stacks::return_stack(session, bottom);
    entries.into_iter().map(line).collect()
}

/// The active words, innermost first, and the line that the interpreter has.
pub fn calls(session: &Session, cursor: &Cursor) -> Vec<String> {
    let mut lines = backtrace::describe(&cursor.tracer.calls.frames(), session.code());
    let link = if lines.is_empty() { "in" } else { "called by" };
    match session.position() {
        Some(at) => lines.push(format!("{link} the interpreter at {at}")),
        None if lines.is_empty() => lines.push("no word of yours is running".into()),
        None => {}
    }
    lines
}
