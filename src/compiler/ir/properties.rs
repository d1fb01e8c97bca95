//! What the library declares of its words, since the compiler cannot see it in their code.
//! `docs/library.md` lists the directives.

/// These belong to a word's name, so they hold for an `override` too.
#[derive(Clone, Copy, Debug, Default)]
pub struct Properties {
    pub never_returns: bool,
    /// It works on the dictionary or the input source, which a standalone program lacks.
    pub needs_interpreter: bool,
    pub clobbers: Clobbers,
    /// It is a lone `jmp`, which the user may point elsewhere at the prompt.
    pub redirectable: bool,
    pub listed: Listed,
}

/// What a call of a word of the resident system may change, besides the data stack.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Clobbers {
    /// It may run code of the user's.
    #[default]
    Anything,
    /// The registers, and `ptr`, `ptr2` and `tmp`.
    Scratch,
    /// A alone. It does not look at the data stack either.
    Accumulator,
}

/// Where a word of the library stands in its word list.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Listed {
    First,
    #[default]
    AsDefined,
    Last,
}

/// These belong to one piece of assembly, and go when it is overridden.
#[derive(Clone, Copy, Debug, Default)]
pub struct Linkage {
    pub convention: Convention,
    /// It relies on the resident system's own ways of running code.
    pub resident_only: bool,
    /// It drops its return address, and so returns to its caller's caller.
    pub leaves_caller: bool,
    /// It is given as bytes, among which is a jump or a call through a pointer.
    pub jumps_indirectly: bool,
    /// How many pieces of assembly were read before it; `None` for one that the compiler made.
    pub rank: Option<u32>,
}

/// How machine code is entered and left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Convention {
    /// By `jsr` and `rts`.
    #[default]
    Subroutine,
    /// By a jump from the inner interpreter, and one back to `next`.
    Threaded,
}
