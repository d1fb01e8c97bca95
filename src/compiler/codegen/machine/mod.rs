//! Machine code on temporaries, and the passes that take it to registers and zero page.
//!
//! Selection sends every value through A and gives it a temporary of its own. All that is clever
//! happens here, in the same way for the three CPUs.

pub mod coalesce;
mod instruction;
mod interference;
pub mod layout;
pub mod liveness;
pub mod peephole;
pub mod registers;
pub mod saves;
pub mod schedule;
pub mod slots;
mod temp;
pub mod text;
pub mod values;
pub mod verify;

pub use instruction::*;
pub use temp::*;

use typed_index_collections::{TiVec, ti_vec};

use crate::compiler::ssa::BlockId;
use crate::compiler::ssa::cfg::Cfg;
use crate::isa::{Cpu, Mnemonic};
use crate::source::Position;
use slots::ZeroPage;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Exit {
    Jump(BlockId),
    /// To the first block if the branch is taken.
    Branch(Mnemonic, [BlockId; 2]),
    Return(Temps),
    #[default]
    Unreachable,
}

impl Exit {
    pub fn successors(&self) -> &[BlockId] {
        match self {
            Self::Jump(to) => std::slice::from_ref(to),
            Self::Branch(_, sides) => sides,
            Self::Return(_) | Self::Unreachable => &[],
        }
    }

    fn successors_mut(&mut self) -> &mut [BlockId] {
        match self {
            Self::Jump(to) => std::slice::from_mut(to),
            Self::Branch(_, sides) => sides,
            Self::Return(_) | Self::Unreachable => &mut [],
        }
    }

    fn reads(&self) -> Temps {
        match self {
            Self::Branch(branch, _) => Temps::from_slice(&[flag_of(*branch)]),
            Self::Return(results) => results.clone(),
            Self::Jump(_) | Self::Unreachable => Temps::new(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub instructions: Vec<Instruction>,
    pub exit: Exit,
    pub position: Option<Position>,
    /// A guess at how often it runs.
    pub weight: u64,
}

/// One function. Its first block is its entry.
#[derive(Clone, Debug)]
pub struct Code {
    pub cpu: Cpu,
    pub blocks: TiVec<BlockId, Block>,
    /// Temporaries below this are registers and slots already.
    pub first_free: Temp,
    pub temp_count: usize,
    /// X is a resident system's stack pointer throughout.
    pub keeps_x: bool,
}

impl Code {
    /// Whether nothing of the function runs after a block's instructions.
    pub fn leaves_after(&self, block: &Block) -> bool {
        match block.exit {
            Exit::Jump(to) => {
                let next = &self.blocks[to];
                next.instructions.is_empty() && matches!(next.exit, Exit::Return(_))
            }
            Exit::Branch(..) => false,
            Exit::Return(_) | Exit::Unreachable => true,
        }
    }

    /// Whether a block's last instruction is a call that can be a jump. A resident system counts on
    /// return addresses, to end a runaway recursion.
    pub fn ends_in_tail_call(&self, block: &Block) -> bool {
        let call = block.instructions.last().and_then(|it| it.call.as_ref());
        call.is_some_and(|call| !(self.keeps_x && call.reenters)) && self.leaves_after(block)
    }

    pub fn new_temp(&mut self) -> Temp {
        self.temp_count += 1;
        Temp(self.temp_count - 1)
    }

    pub fn temps(&self) -> impl Iterator<Item = Temp> + use<> {
        (0..self.temp_count).map(Temp)
    }

    /// Those that have no place yet.
    pub fn free_temps(&self) -> impl Iterator<Item = Temp> + use<> {
        (self.first_free.0..self.temp_count).map(Temp)
    }

    /// A table with `first` for each temporary.
    pub fn per_temp<T: Clone>(&self, first: T) -> TiVec<Temp, T> {
        ti_vec![first; self.temp_count]
    }

    /// A table with `first` for each block.
    pub fn per_block<T: Clone>(&self, first: T) -> TiVec<BlockId, T> {
        ti_vec![first; self.blocks.len()]
    }

    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    pub fn cfg(&self) -> Cfg {
        Cfg::new(&TiVec::from_iter(
            self.blocks
                .iter()
                .map(|block| block.exit.successors().to_vec()),
        ))
    }

    /// The bytes in a temporary.
    pub fn width(&self) -> u16 {
        if self.cpu == Cpu::W65816 { 2 } else { 1 }
    }

    fn map_temps(&mut self, map: impl Fn(Temp) -> Temp) {
        let instructions = self
            .blocks
            .iter_mut()
            .flat_map(|block| &mut block.instructions);
        instructions.for_each(|instruction| instruction.argument.map_temps(&map));
    }

    /// Numbers the free temporaries without gaps, which keeps the sets of them small.
    fn compact(&mut self) {
        let mut used = self.per_temp(false);
        self.instructions()
            .flat_map(|instruction| instruction.argument.temps())
            .for_each(|temp| used[temp] = true);
        let (mut numbers, free) = (TiVec::<Temp, _>::from_iter(self.temps()), self.free_temps());
        self.temp_count = self.first_free.0;
        for temp in free.filter(|&temp| used[temp]) {
            numbers[temp] = self.new_temp();
        }
        self.map_temps(|temp| numbers[temp]);
    }
}

/// How hard to try. Each step down needs less zero page.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    Full,
    /// Pointers are made anew for each access, so none has to outlive a call.
    ShortPointers,
    /// Only the passes of `--opt none` run.
    None,
}

/// A function on its way from temporaries to registers and slots.
pub struct Allocation<'a> {
    pub code: Code,
    pub zero_page: &'a mut ZeroPage,
    pub effort: Effort,
    /// False once zero page has no room for its pointers, or no register is left for an index.
    pub fits: bool,
    /// Whether only registers and slots are left in it.
    pub is_placed: bool,
}

impl<'a> Allocation<'a> {
    pub fn new(mut code: Code, zero_page: &'a mut ZeroPage, effort: Effort) -> Self {
        layout::weigh(&mut code);
        Self {
            code,
            zero_page,
            effort,
            fits: true,
            is_placed: false,
        }
    }

    pub fn compacted(&mut self) -> &mut Code {
        self.code.compact();
        &mut self.code
    }
}
