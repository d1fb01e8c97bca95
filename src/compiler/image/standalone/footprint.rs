//! What a standalone program takes besides its image.

use std::collections::BTreeMap;

use crate::asm::Symbol;
use crate::board::Board;
use crate::compiler::codegen::functions::Compiled;
use crate::compiler::codegen::storage::{Storage, object};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{Definition, ObjectId, Program};
use crate::compiler::optimize::Optimized;
use crate::compiler::ssa::RealStack;
use crate::isa::Cpu;
use crate::source::Diagnostic;

#[derive(Clone, Debug)]
pub struct Footprint {
    pub ram_bytes: usize,
    pub zero_page_bytes: usize,
    pub zero_page_free: usize,
    /// `None` where it depends on the data.
    pub return_stack_bytes: Option<usize>,
    pub uses_data_stack: bool,
    pub stack: RealStack,
    /// The address of each object that the program keeps.
    pub addresses: BTreeMap<ObjectId, u16>,
}

impl Footprint {
    pub(super) fn of(
        storage: &Storage,
        program: &Program,
        optimized: &Optimized,
        compiled: &Compiled,
        stack: RealStack,
    ) -> Self {
        let addresses = storage.addresses(program, &optimized.alive);
        let in_ram = addresses.keys().filter(|id| !storage.is_moved(**id));
        let uses_data_stack = optimized.alive.contains(&stack.pointer.origin);
        let stack_bytes = if uses_data_stack {
            usize::from(stack.empty)
        } else {
            0
        };
        let (stack_on_page, stack_in_ram) = if storage.stack_is_on_page() {
            (
                stack_bytes
                    - (usize::from(storage.zero_page().end) + storage.zero_page_free())
                        .min(stack_bytes),
                0,
            )
        } else {
            (0, stack_bytes)
        };
        let own = |word| compiled.callees[&word].stack_bytes;
        let handler = optimized.module.interrupt.map_or(Some(0), |word| {
            Some(own(word)? + super::interrupt::stack_bytes(compiled, word))
        });
        Self {
            ram_bytes: in_ram
                .map(|&id| program.memory.object(id).addresses.len())
                .sum::<usize>()
                + storage.overflow_bytes()
                + stack_in_ram,
            zero_page_bytes: storage.zero_page().len() + stack_on_page,
            zero_page_free: storage.zero_page_free(),
            return_stack_bytes: own(optimized.module.main())
                .zip(handler)
                .map(|(main, handler)| main + handler),
            uses_data_stack,
            stack,
            addresses,
        }
    }

    /// Fails if the return stack is known to be able to grow into a hole.
    pub(super) fn check_return_stack(&self, board: &Board) -> Result<(), Diagnostic> {
        let (needed, room) = (self.return_stack_bytes.unwrap_or(0), board.stack_room());
        let has_hole = board.cpu != Cpu::W65816 && room < 0x100;
        if !has_hole || needed <= room {
            return Ok(());
        }
        let message =
            format!("the return stack may need {needed} bytes, and `holes` leaves {room}");
        Err(Diagnostic::new(message).at(&board.position_of("holes")))
    }

    /// The names of the data that the program keeps, with their final addresses.
    pub fn labels<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = (Symbol, u16)> + 'a {
        program
            .ids()
            .filter_map(|word| match program[word].definition {
                Definition::Created { body, .. } => Some((
                    symbols::part(program, word, "data"),
                    *self.addresses.get(&object(body.origin)?)?,
                )),
                _ => None,
            })
    }
}
