//! Stand-ins for the routines in a board's own ROM that a loaded program may use.

use crate::asm;
use crate::board::{Board, Chip};
use crate::emulator::memory::{Memory, attribute};
use crate::emulator::os;
use crate::isa::Cpu;

const RESET_VECTOR: u16 = 0xFFFC;
/// Where a program that jumps through the reset vector ends up.
const RESTART: u16 = 0xFF6F;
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
    let chip = board.console().map(|console| console.chip);
    let has_its_own = os::loader(board).is_some() || chip == Some(Chip::W65c265s);
    if has_its_own || !monitor_has_run(board, start) {
        return;
    }
    for exit in board.exit.into_iter().chain([RESTART]) {
        memory.mark(exit..=exit, attribute::EXIT);
    }
    memory.poke_word(RESET_VECTOR, RESTART);
    if let Some(vector) = board.irq_vector {
        place(memory, (IRQ_RELAY, &format!("jmp (${vector:04X})")));
        memory.poke_word(IRQ_VECTOR, IRQ_RELAY);
    }
    match chip {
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
