//! Stand-ins for the routines in a board's own ROM that a loaded program may use.

use crate::asm;
use crate::board::{Board, Chip};
use crate::emulator::memory::{Memory, attribute};
use crate::isa::Cpu;

const IRQ_VECTOR: u16 = 0xFFFE;
/// Where the stand-in jumps through a board's `irq_vector`.
const IRQ_RELAY: u16 = 0xFF70;

const WOZ_ECHO: (u16, &str) = (0xFFEF, include_str!("firmware/woz_echo.s"));
const NEO_KERNEL: (u16, &str) = (0xFF80, include_str!("firmware/neo_kernel.s"));

/// False when the image brings its own ROM, and so starts as after a reset.
pub fn monitor_has_run(board: &Board, start: u16) -> bool {
    board.load.is_some() && board.ram.contains(&start)
}

pub fn install(memory: &mut Memory, board: &Board, start: u16) {
    if !monitor_has_run(board, start) {
        return;
    }
    if let Some(exit) = board.exit {
        memory.mark(exit..=exit, attribute::EXIT);
    }
    if let Some(vector) = board.irq_vector {
        place(memory, (IRQ_RELAY, &format!("jmp (${vector:04X})")));
        memory.poke_word(IRQ_VECTOR, IRQ_RELAY);
    }
    match board.console().map(|console| console.chip) {
        Some(Chip::Apple1Pia) => place(memory, WOZ_ECHO),
        Some(Chip::Neo6502) => place(memory, NEO_KERNEL),
        _ => {}
    }
}

fn place(memory: &mut Memory, (origin, text): (u16, &str)) {
    let linked = asm::assemble(Cpu::W65c02, origin, text).expect("the stand-in assembles");
    for segment in linked.segments {
        for (address, byte) in (segment.address..=u16::MAX).zip(segment.bytes) {
            memory.poke(address, byte);
        }
    }
}
