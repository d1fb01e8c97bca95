//! The library's words that Rust code needs, each with the builds that must have it.
//!
//! Rust never spells the name of a library word anywhere else. So renaming one in Forth is an error
//! that points here, rather than an optimization that is silently lost.

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::asm::Symbol;
use crate::isa::Cpu;

/// A build must have a word if it meets all the conditions of the word's group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    On(&'static [Cpu]),
    /// The runtime of a standalone program counts as the module `standalone`.
    Module(&'static str),
    /// Only a platform or a driver knows, so no build is refused for lacking the word.
    /// `tests/suite/known_words.rs` says which boards have it.
    Optional,
    /// Always met. The library only mentions the word, and the compiler supplies its meaning.
    Supplied,
}

use Condition::{Module, On, Optional, Supplied};

const THREADED: Condition = On(&[Cpu::Nmos6502]);
const SUBROUTINE_THREADED: Condition = On(&[Cpu::W65c02, Cpu::W65816]);
const STANDALONE: Condition = Module("standalone");

macro_rules! known_words {
    ($($conditions:tt => { $($(#[$doc:meta])* $variant:ident = $name:literal,)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Known {
            $($($(#[$doc])* $variant,)*)*
        }

        impl Known {
            pub const ALL: &[Self] = &[$($(Self::$variant,)*)*];

            pub const fn name(self) -> &'static str {
                match self {
                    $($(Self::$variant => $name,)*)*
                }
            }

            pub const fn conditions(self) -> &'static [Condition] {
                match self {
                    $($(Self::$variant)|* => &$conditions,)*
                }
            }
        }
    };
}

known_words! {
    // Words that the compiler lays down, or looks for in stack code.
    [] => {
        Add = "+",
        And = "and",
        AttachAction = "(does>)",
        AbortQuote = "(abort\")",
        Cmove = "cmove",
        CompileName = "name,",
        CompileXt = "compile,",
        Depth = "depth",
        Drop = "drop",
        Dup = "dup",
        Equal = "=",
        Execute = "execute",
        Fetch = "@",
        Fill = "fill",
        FromR = "r>",
        Multiply = "*",
        Over = "over",
        ParseName = "parse-name",
        QuestionDup = "?dup",
        RFetch = "r@",
        ShiftLeft = "lshift",
        ShiftRight = "rshift",
        SlashMod = "/mod",
        Store = "!",
        Swap = "swap",
        Throw = "throw",
        ToBody = ">body",
        ToR = ">r",
        Type = "type",
        UmSlashMod = "um/mod",
        UmStar = "um*",
        Unloop = "unloop",
        ZeroEqual = "0=",
    }
    [Supplied] => {
        RunMarker = "(marker)",
    }
    // The kernel's variables and constants.
    [] => {
        AbortText = "abort-text",
        AssemblyScratchSize = "/assembly-scratch",
        Base = "base",
        CodeBase = "code-base",
        Culprit = "culprit",
        DataBase = "data-base",
        DictionaryEnd = "dictionary-end",
        Dp = "dp",
        Fence = "fence",
        Ip = "ip",
        Latest = "latest",
        Ptr = "ptr",
        ReturnReserve = "return-reserve",
        SourceKind = "source-kind",
        SourceText = "source-text",
        StackCells = "stack-cells",
        State = "state",
        Tib = "tib",
        TibSize = "/tib",
        ToIn = ">in",
        Unfinished = "unfinished",
        UnlinkFrom = "unlink-from",
        WordListCount = "#wordlists",
        WordLists = "wordlists",
    }
    // Routines that every machine has, each in its own way.
    [] => {
        Autostart = "autostart",
        Branch = "(branch)",
        BranchIfZero = "(0branch)",
        ByteLiteral = "(byte)",
        CheckNesting = "?nesting",
        Do = "(do)",
        Enter = "enter",
        Jump = "(jump)",
        LoadData = "load-data",
        Loop = "(loop)",
        Next = "next",
        PlusLoop = "(+loop)",
        Reset = "reset",
        Unwinder = "(throw)",
        WordLiteral = "(word)",
    }
    [SUBROUTINE_THREADED] => {
        AddByte = "(+byte)",
        AndByte = "(and-byte)",
        BranchIf = "(branch-if)",
        CallNative = "(native)",
        DataAddress = "(data)",
        DataFetch = "(data@)",
        DataStore = "(data!)",
        DupBranchIfZero = "(dup-0branch)",
        EmptyStack = "dsp0",
        Enter0 = "enter0",
        Enter1 = "enter1",
        Enter2 = "enter2",
        Enter3 = "enter3",
        Enter4 = "enter4",
        Enter5 = "enter5",
        Enter6 = "enter6",
        EqualByte = "(=byte)",
        ExitBytecode = "(exit)",
        LoopBranch = "(loop-branch)",
        MinusOne = "(-1)",
        NegativeByte = "(-byte)",
        Need0 = "need0",
        Need1 = "need1",
        Need2 = "need2",
        Need3 = "need3",
        Need4 = "need4",
        Need5 = "need5",
        Need6 = "need6",
        One = "(1)",
        Overflow = "overflow",
        PopFlag = "pop-flag",
        Push = "push",
        PushA = "push-a",
        PushBody = "push-body",
        ScratchEnd = "scratch-end",
        StackLimit = "stack-limit",
        Temps = "temps",
        Two = "(2)",
        Underflow = "underflow",
        Zero = "(0)",
    }
    [On(&[Cpu::W65c02])] => {
        AddA = "add-a",
        BucketCount = "#buckets",
        Buckets = "buckets",
        PushAy = "push-ay",
    }
    [On(&[Cpu::W65816])] => {
        DirectPage = "direct-page",
        ReturnTop = "return-top",
        TempsEnd = "temps-end",
    }
    [THREADED] => {
        Bp = "bp",
        DoConstant = "do-constant",
        DoDoes = "do-does",
        DoFar = "do-far",
        DoSubroutine = "do-subroutine",
        EnterBytecode = "enter-bytecode",
        ExitThread = "(;)",
        FarJump = "(far-jump)",
        Highs = "highs",
        IsLooping = "looping?",
        JumpIf = "(jump-if)",
        JumpIfZero = "(0jump)",
        LongestName = "longest-name",
        LoopJump = "(loop-jump)",
        Lows = "lows",
        NextWord = "next-word",
        Return = "(return)",
        ThreadLiteral = "(lit)",
        ThrowIf = "(throw-if)",
    }
    [Module("assembler")] => {
        AssembleInstruction = "instruction,",
        CloseLabels = "close-labels",
        Marks = "marks",
        UsualWidths = "usual-widths",
    }
    [Module("core-ext")] => {
        DeferAction = "defer-action",
        DeferFetch = "defer@",
        DeferStore = "defer!",
        Roll = "roll",
        To = "to",
        TwoFromR = "2r>",
        TwoRFetch = "2r@",
        TwoToR = "2>r",
    }
    [Module("interrupts")] => {
        HandlerCells = "handler-cells",
        Interrupt = "(interrupt)",
        InterruptCall = "(interrupt-call)",
    }
    [Module("interrupts"), SUBROUTINE_THREADED] => {
        HandlerEmptyStack = "handler-dsp0",
    }
    [Module("locals")] => {
        LocalCells = "local-cells",
        LocalCount = "#locals",
        LocalsInUse = "locals-in-use",
    }
    [Module("optimizer")] => {
        CallToken = "call-token",
        Cursor = "cursor",
        LiteralToken = "literal-token",
        NcLimit = "nc-limit",
        Queued = "queued",
    }
    [Module("search")] => {
        Current = "current",
        SearchOrder = "search-order",
    }
    [STANDALONE] => {
        DivisionByZero = "division-by-zero",
        FallingBits = "falling-bits",
        LacksDictionary = "lacks-dictionary",
        Main = "(main)",
        NotCreatedError = "not-created-error",
        RisingBits = "rising-bits",
        StackPointer = "stack-pointer",
        Uncaught = "uncaught",
        WrongWordError = "wrong-word-error",
    }
    [STANDALONE, Supplied] => {
        MainWord = "main-word",
        Returned = "(returned)",
        SetDepth = "(set-depth)",
        Try = "(try)",
        Unwind = "(unwind)",
    }
    [Optional] => {
        AsCompiling = "as-compiling",
        Break = "(break)",
        CaseSensitive = "case-sensitive",
        DictionarySlack = "dictionary-slack",
        FirstVector = "first-vector",
        HostCells = "host-cells",
        HostFile = "host-file",
        HostRequest = "host-request",
        IsDual = "dual?",
        LoopCells = "loop-cells",
        OnIrq = "on-irq",
        OnNmi = "on-nmi",
        Parameter = "parameter",
        ParameterCount = "#parameters",
        RDrop = "rdrop",
        SwitchLetters = "switch-letters",
        ZeroPageEnd = "zero-page-end",
    }
}

impl Known {
    /// The entry that a word of the library has, by its name.
    pub(super) fn named(name: &str) -> Option<Self> {
        static BY_NAME: LazyLock<HashMap<&str, Known>> =
            LazyLock::new(|| Known::ALL.iter().map(|&it| (it.name(), it)).collect());
        BY_NAME.get(name).copied()
    }

    /// Where machine code calls it.
    pub fn symbol(self) -> Symbol {
        Symbol::new(self.name())
    }

    pub fn is_required(self, cpu: Cpu, has_module: impl Fn(&str) -> bool) -> bool {
        self.conditions().iter().all(|condition| match condition {
            On(cpus) => cpus.contains(&cpu),
            Module(name) => has_module(name),
            Optional => false,
            Supplied => true,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::Known;

    #[test]
    fn no_name_is_listed_twice() {
        for &known in Known::ALL {
            assert_eq!(Known::named(known.name()), Some(known));
        }
    }
}
