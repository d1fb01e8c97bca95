//! `code` words and inline machine code at build time.
//!
//! The library's own postfix assembler does the work, so that a word means the same here and at the
//! prompt. While code is open, `here`, `c,` and `,` act on a table instead of data space.

use super::data::DATA_IN_DEFINITION;
use super::inline_code::InlineCode;
use super::{BuildTimeWord, opcodes};
use crate::asm::{Instruction, Item, Line};
use crate::compiler::front::Front;
use crate::compiler::front::dictionary::{Language, Scope};
use crate::compiler::front::fault::{self, Fault, Outcome};
use crate::compiler::ir::symbols;
use crate::compiler::ir::{
    Byte, Cell, Convention, Definition, Known, Named, Op, Origin, Step, TableId, WordId, WordList,
};
use crate::isa::{self, Mnemonic};

const ASSEMBLER_FILES: [&str; 2] = [
    "modules/assembler/encode.fs",
    "modules/assembler/branches.fs",
];
const SIZE_LIMIT: usize = 0x3000;

pub const WORDS: &[BuildTimeWord] = &[
    BuildTimeWord::new("code", |f| {
        f.provide_assembler()?;
        let (word, _) = f.start_word(Language::Assembly)?;
        f.open_code(word, Ending::EndCode);
        Ok(())
    })
    .for_users(),
    BuildTimeWord::compiling(";code", |f| {
        f.provide_assembler()?;
        f.compile_does()?;
        f.open_inline_code(Ending::EndCode)?;
        f.set_variable(f.state, 0);
        Ok(())
    })
    .for_users(),
    BuildTimeWord::new("end-code", Front::end_code).for_users(),
    BuildTimeWord::new("instruction-words", Front::define_instructions),
];

#[derive(Clone, Copy, PartialEq)]
enum Ending {
    EndCode,
    /// Code within a colon definition ends where Forth is compiled again.
    Forth,
}

pub struct OpenCode {
    pub word: WordId,
    table: TableId,
    ending: Ending,
    stack_depth: usize,
}

/// What has a bearing on machine code in a colon definition.
#[derive(Clone, Copy, Default)]
pub struct Inline {
    /// The definition that has had machine code.
    has_code: Option<WordId>,
    /// Whether Forth code has followed that.
    is_interrupted: bool,
    /// The definition in which `here` has given an address in data space.
    has_taken_here: Option<WordId>,
}

fn cannot_be_inline(deed: &str) -> Fault {
    let message = format!("this machine code {deed}, which works only at the prompt");
    let hint = "at build time, machine code in a colon definition is a subroutine; \
                put all that belongs together in one `code` word";
    Fault::fatal(fault::UNSUPPORTED, message).note(hint.into())
}

impl Front {
    /// Whether `code` has put the assembler first in the search order.
    pub(in crate::compiler::front) fn in_code_word(&self) -> bool {
        let ending = self.code.as_ref().map(|code| code.ending);
        ending == Some(Ending::EndCode)
    }

    /// An image without the assembler module still has it at build time.
    fn provide_assembler(&mut self) -> Outcome {
        self.require_no_code()?;
        if self.program.find(Known::AssembleInstruction).is_some() {
            return Ok(());
        }
        let (first_new, here) = (self.program.ids().count(), self.program.memory.here());
        let scope = std::mem::replace(&mut self.scope, Scope::library("assembler"));
        let (latest, open) = (self.latest, self.open.take());
        let (base, state) = (self.variable(self.base), self.variable(self.state));
        self.set_variable(self.base, 10);
        self.set_variable(self.state, 0);
        let mut files = ASSEMBLER_FILES.iter();
        let outcome = files.try_for_each(|path| self.include_named(path, true));
        (self.scope, self.latest, self.open) = (scope, latest, open);
        self.set_variable(self.base, base);
        self.set_variable(self.state, state);
        for word in self.program.ids().skip(first_new) {
            self.program[word].public = false;
        }
        if self.program.memory.here().value == here.value {
            self.program.memory.rewind(here);
        }
        outcome
    }

    /// Gives each instruction an immediate word, which the user's files can find.
    fn define_instructions(&mut self) -> Outcome {
        let assemble = self.program.need(Known::AssembleInstruction)?;
        for opcode in isa::opcodes(self.cpu) {
            let name = opcodes::name(opcode);
            let word = self.nameless(name);
            let literal = Op::Literal(Cell::number(opcode.code.into()));
            let steps = [literal, Op::Call(assemble), Op::Exit].map(|op| Step {
                op,
                position: self.position(),
            });
            self.program[word].definition = Definition::Colon(steps.into());
            self.program[word].flags.immediate = true;
            self.list(WordList::ASSEMBLER, word, word);
        }
        Ok(())
    }

    fn open_code(&mut self, word: WordId, ending: Ending) {
        self.code = Some(OpenCode {
            word,
            table: self.program.memory.open_table(),
            ending,
            stack_depth: self.stack.len(),
        });
    }

    /// Inline code becomes a word of its own, which the definition calls.
    fn open_inline_code(&mut self, ending: Ending) -> Outcome {
        let owner = self.definition()?.owner;
        let word = self.nameless(format!("{} code", self.program[owner].name));
        let inline = self.inline;
        self.compile(Op::Call(word))?;
        self.inline = inline;
        self.open_code(word, ending);
        Ok(())
    }

    /// The assembler is about to lay down an instruction.
    pub(in crate::compiler::front) fn note_instruction(&mut self) {
        let laid = |code: &OpenCode| self.program.memory.table(code.table).len();
        let offset = self.code.as_ref().map_or(0, laid);
        self.instruction_starts.insert(offset);
    }

    fn open_word(&self) -> Option<WordId> {
        self.open.as_ref().map(|open| open.word)
    }

    /// The address of the next byte of code, if that is what `here` means now.
    pub(super) fn code_here(&mut self) -> Outcome<Option<Cell>> {
        let inline = self.open.is_some() && self.search_order().contains(&WordList::ASSEMBLER);
        if self.code.is_none() && inline {
            self.open_inline_code(Ending::Forth)?;
        }
        if self.code.is_none() {
            self.inline.has_taken_here = self.open_word();
        }
        Ok(self.code.as_ref().map(|code| {
            let length = self.program.memory.table(code.table).len();
            Cell::unplaced(Origin::Table(code.table)).plus(length as u16)
        }))
    }

    /// Gives false if the bytes are data rather than code.
    pub(super) fn append_code(&mut self, bytes: &[Byte]) -> Outcome<bool> {
        if self.code.is_none() && self.open.is_some() {
            // The bytes would not be where `here` has said.
            if self.inline.has_taken_here == self.open_word() && self.instruction_starts.is_empty()
            {
                return Err(Fault::target_only(DATA_IN_DEFINITION));
            }
            self.open_inline_code(Ending::Forth)?;
        }
        if self.code.is_some() && self.program.memory.extend_open_table(bytes) > SIZE_LIMIT {
            return Err(Fault::new(
                fault::DICTIONARY_OVERFLOW,
                "the code is too long",
            ));
        }
        Ok(self.code.is_some())
    }

    pub(in crate::compiler::front) fn require_no_code(&self) -> Outcome {
        match &self.code {
            Some(code) if self.in_code_word() => {
                let name = &self.program[code.word].name;
                let message = format!("the definition of `{name}` has no `end-code`");
                Err(Fault::new(fault::COMPILER_NESTING, message))
            }
            _ => Ok(()),
        }
    }

    /// Ends inline code before `next` is compiled.
    pub(in crate::compiler::front) fn end_inline_code(&mut self, next: Op) -> Outcome {
        self.require_no_code()?;
        let code = self.code.take();
        if let Some(code) = &code {
            self.check_inline_code(code, next == Op::Exit)?;
            (self.inline.has_code, self.inline.is_interrupted) = (self.open_word(), false);
        }
        self.inline.is_interrupted |= !matches!(next, Op::Label(_));
        let closed = code.map_or(Ok(()), |code| self.close_machine_code(&code));
        closed.map_err(|fault| match fault.code {
            Some(fault::BAD_LABEL) => cannot_be_inline("has a label across Forth code, or none"),
            _ => fault,
        })
    }

    fn check_inline_code(&self, code: &OpenCode, ends_word: bool) -> Outcome {
        let is_own = |cell: &Cell| cell.origin == Origin::Table(code.table);
        if self.stack.iter().any(is_own) {
            return Err(cannot_be_inline(
                "has a branch or an address that reaches across Forth code",
            ));
        }
        let inline = InlineCode {
            resumes: self.inline.has_code == self.open_word() && self.inline.is_interrupted,
            ends_word,
            ..self.as_whole_word(code)
        };
        inline.check().map_err(cannot_be_inline)
    }

    fn as_whole_word(&self, code: &OpenCode) -> InlineCode<'_> {
        InlineCode {
            cpu: self.cpu,
            table: code.table,
            bytes: self.program.memory.table(code.table),
            starts: &self.instruction_starts,
            resumes: false,
            ends_word: true,
        }
    }

    fn end_code(&mut self) -> Outcome {
        let depth = self.stack.len();
        let code = self.code.take_if(|code| code.ending == Ending::EndCode);
        let Some(code) = code.filter(|code| code.stack_depth == depth) else {
            let message = "`end-code` has no `code`, or a structure or operand is left over";
            return Err(Fault::new(fault::CONTROL_MISMATCH, message));
        };
        self.close_machine_code(&code)?;
        match self.open {
            Some(_) => self.end_definition(),
            None => {
                self.reveal(code.word);
                Ok(())
            }
        }
    }

    fn close_machine_code(&mut self, code: &OpenCode) -> Outcome {
        self.program.memory.close_table();
        let whole = self.as_whole_word(code);
        let (leaves_caller, jumps_indirectly) = (whole.leaves_caller(), whole.jumps_indirectly());
        self.instruction_starts.clear();
        self.close_labels()?;
        let position = self.position();
        let (mut items, mut named) = (Vec::new(), Named::default());
        for &byte in self.program.memory.table(code.table) {
            let value = symbols::code_byte(&self.program, (code.table, code.word), byte)?;
            items.push(Item::Byte(value));
            named
                .cells
                .extend(self.program.memory.derived.leaves(byte.cell()));
        }
        items.push(Instruction::implied(Mnemonic::Rts).into());
        let lines = items.into_iter().map(|item| Line {
            item,
            position: Some(position.clone()),
        });
        self.set_assembly(code.word, lines.collect(), named);
        let word = &mut self.program[code.word];
        word.linkage.convention = Convention::Subroutine;
        word.linkage.leaves_caller = leaves_caller;
        word.linkage.jumps_indirectly = jumps_indirectly;
        word.flags.never_inlined = true;
        Ok(())
    }

    /// Also wipes the assembler's notes, which must not go into the image.
    fn close_labels(&mut self) -> Outcome {
        for known in [Known::CloseLabels, Known::UsualWidths] {
            let word = self.program.find(known);
            word.map(|word| self.execute(word)).transpose()?;
        }
        if let Some(Origin::Data(marks)) = self.program.value(Known::Marks).map(|it| it.origin) {
            for address in self.program.memory.object(marks).addresses.clone() {
                self.program
                    .memory
                    .set_byte(Cell::number(address as u16), Byte::Unset);
            }
        }
        Ok(())
    }
}
