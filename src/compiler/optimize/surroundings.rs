//! What lies around the functions of a standalone program.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use crate::compiler::ir::Reach;
use crate::compiler::ir::{ObjectId, WordId};
use crate::compiler::ssa::RealStack;
use crate::compiler::stack::dispatch::MachineCode;
use crate::compiler::stack::effects::Effect;

pub struct Surroundings {
    pub main: WordId,
    pub interrupt: Option<WordId>,
    /// The words that stack code has no call of: building SSA adds them.
    pub throwers: Vec<WordId>,
    /// All that those may lead to.
    pub reach: Reach,
    /// The words that reach for their return address in their own text.
    pub reaching: Vec<WordId>,
    /// The tokens of those, and of the words that do it through them.
    pub leaving_tokens: HashSet<WordId>,
    /// `None` unless the user's machine code has to do with tokens.
    pub machine_code: Option<MachineCode>,
    pub stack: RealStack,
    pub exposed: BTreeSet<ObjectId>,
    pub refused: HashSet<WordId>,
    /// The words in assembly whose effect is certain.
    pub declared: HashMap<WordId, Effect>,
    /// Whether a register holds a whole cell.
    pub wide_registers: bool,
}
