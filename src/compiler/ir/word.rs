//! Words and their stack code.

use super::{Cell, Linkage, Primitive, Properties, StackComment};
use crate::asm::Line;
use crate::source::Position;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct WordId(pub u32);

/// A place within one definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(pub u32);

/// A word list, by the number that the resident system has for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct WordList(pub u8);

impl WordList {
    pub const FORTH: Self = Self(0);
    pub const EDITOR: Self = Self(1);
    pub const ASSEMBLER: Self = Self(2);
    pub const ROOT: Self = Self(3);
}

/// What stands for a word in the resident optimizer's recipes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecipeToken(pub u8);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    Literal(Cell),
    /// Any word: a primitive, a constant or a definition.
    Call(WordId),
    Label(Label),
    Jump(Label),
    /// Takes a flag.
    JumpIfZero(Label),
    /// Takes limit and start, and opens a loop frame.
    Do,
    /// As `Do`, then jumps, with the frame open, if limit and start are equal.
    QuestionDo(Label),
    /// Steps the index and jumps back unless it crossed the limit. The frame stays open:
    /// a call of `unloop` follows, which `leave` and `?do` jump to.
    Loop(Label),
    PlusLoop(Label),
    Exit,
}

impl Op {
    /// The label that this places or jumps to.
    pub fn label_mut(&mut self) -> Option<&mut Label> {
        match self {
            Self::Label(label)
            | Self::Jump(label)
            | Self::JumpIfZero(label)
            | Self::QuestionDo(label)
            | Self::Loop(label)
            | Self::PlusLoop(label) => Some(label),
            Self::Literal(_) | Self::Call(_) | Self::Do | Self::Exit => None,
        }
    }

    pub fn label(mut self) -> Option<Label> {
        self.label_mut().copied()
    }
}

#[derive(Clone, Debug)]
pub struct Step {
    pub op: Op,
    pub position: Position,
}

#[derive(Clone, Debug, Default)]
pub enum Definition {
    /// Only assembly, only a meaning at build time, or not defined yet.
    #[default]
    None,
    Primitive(Primitive),
    /// Ends in `Exit`.
    Colon(std::sync::Arc<[Step]>),
    Constant(Cell),
    /// Pushes `body`, then runs `does`.
    Created {
        body: Cell,
        does: Option<WordId>,
    },
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Flags {
    pub immediate: bool,
    pub compile_only: bool,
    /// What `always-native` sets.
    pub always_inlined: bool,
    /// What `never-native` sets: the word stays a call, with a return address of its own.
    pub never_inlined: bool,
}

/// What a word's code is chosen for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Size,
    Speed,
}

/// What a word's machine code refers to. Its instructions have data addresses as plain numbers.
#[derive(Clone, Debug, Default)]
pub struct Named {
    pub cells: Vec<Cell>,
    pub words: Vec<WordId>,
}

#[derive(Clone, Debug)]
pub struct Word {
    pub name: String,
    /// Where it is defined or, until then, first used.
    pub position: Option<Position>,
    /// The module that defines it, or `None` for a word of the user's.
    pub module: Option<String>,
    /// The module that gives it a header, if another one does.
    pub exported_by: Option<String>,
    pub comment: Option<StackComment>,
    pub definition: Definition,
    /// Machine code that does what `definition` does, and stands in for it.
    pub assembly: Option<Vec<Line>>,
    pub named: Named,
    pub linkage: Linkage,
    /// For a label in the library's assembly, the word that holds it.
    pub within: Option<WordId>,
    pub flags: Flags,
    pub properties: Properties,
    /// Whether the resident dictionary lists it, and the user's files may use it.
    pub public: bool,
    pub wordlist: WordList,
    pub goal: Goal,
    /// Whether the optimizer is to make it small, since the image has no room for it otherwise.
    pub is_compact: bool,
    /// The code after a `does>`.
    pub does_part: bool,
    pub token: Option<RecipeToken>,
    /// Whether the resident optimizer should expand it in place.
    pub inline: bool,
}

impl Word {
    pub fn new(name: impl Into<String>, module: Option<String>) -> Self {
        Self {
            name: name.into(),
            position: None,
            goal: if module.is_some() {
                Goal::Size
            } else {
                Goal::Speed
            },
            module,
            exported_by: None,
            comment: None,
            definition: Definition::None,
            assembly: None,
            named: Named::default(),
            linkage: Linkage::default(),
            within: None,
            flags: Flags::default(),
            properties: Properties::default(),
            public: false,
            wordlist: WordList::FORTH,
            is_compact: false,
            does_part: false,
            token: None,
            inline: false,
        }
    }

    /// The cell that it pushes, if it does nothing else.
    pub fn literal(&self) -> Option<Cell> {
        match self.definition {
            Definition::Constant(cell)
            | Definition::Created {
                body: cell,
                does: None,
            } => Some(cell),
            _ => None,
        }
    }

    pub fn steps(&self) -> Option<&[Step]> {
        match &self.definition {
            Definition::Colon(steps) => Some(steps),
            _ => None,
        }
    }

    /// Whether a resident system runs it as bytecode.
    pub fn is_cold(&self) -> bool {
        self.goal == Goal::Size && self.assembly.is_none() && self.steps().is_some()
    }

    /// Whether it is machine code of the user's.
    pub fn is_users_code(&self) -> bool {
        self.module.is_none() && self.assembly.is_some()
    }

    pub fn is_defined(&self) -> bool {
        self.assembly.is_some()
            || self.within.is_some()
            || !matches!(self.definition, Definition::None)
    }

    /// The name under which its size is reported.
    pub fn group(&self) -> &str {
        self.module.as_deref().unwrap_or("your words")
    }
}
