//! Assembly in the conventional syntax, to typed lines. `docs/assembler.md` has the syntax.

mod expression;
mod names;
mod operand;
#[cfg(test)]
mod tests;
mod token;

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{Expr, Item, Line, Linked, Placement, Section, Symbol, link};
use crate::isa::{Cpu, Mnemonic, Widths};
use crate::source::{Diagnostic, Position, SourceFile};
use expression::expression;
use names::Names;
use token::{Token, Tokens};

/// Parses those of `lines` that `file` has.
///
/// `@name` becomes the symbol `scope@name`. Any other name in an operand is offered to `resolve`,
/// and is left for the linker if that gives `None`.
pub fn parse(
    cpu: Cpu,
    file: &Arc<SourceFile>,
    lines: RangeInclusive<u32>,
    scope: &str,
    resolve: &mut dyn FnMut(&str) -> Option<Expr>,
) -> Result<Vec<Line>, Diagnostic> {
    parse_with_widths(cpu, Widths::usual(cpu), file, lines, scope, resolve)
}

/// As [`parse`], for code that is entered with these register widths.
pub fn parse_with_widths(
    cpu: Cpu,
    widths: Widths,
    file: &Arc<SourceFile>,
    lines: RangeInclusive<u32>,
    scope: &str,
    resolve: &mut dyn FnMut(&str) -> Option<Expr>,
) -> Result<Vec<Line>, Diagnostic> {
    let mut parser = Parser {
        cpu,
        widths,
        names: Names::new(scope, resolve),
        lines: Vec::new(),
    };
    for (number, text) in lines.map_while(|number| Some((number, file.line(number)?))) {
        parser.line(&mut Tokens::new(text, Position::new(file, number, 1))?)?;
    }
    parser.names.check_locals()?;
    Ok(parser.lines)
}

/// Assembles and links a text that stands alone, to lie at `origin`.
pub fn assemble(cpu: Cpu, origin: u16, text: &str) -> Result<Linked, Diagnostic> {
    let file = SourceFile::new("assembly", text);
    let section = Section {
        lines: parse(cpu, &file, 1..=u32::MAX, "", &mut |_| None)?,
        placement: Placement::At(origin),
        ..Section::new(Symbol::new("(origin)"), "assembly")
    };
    link(cpu, &[section], &[])
}

struct Parser<'a> {
    cpu: Cpu,
    widths: Widths,
    names: Names<'a>,
    lines: Vec<Line>,
}

impl Parser<'_> {
    fn line(&mut self, tokens: &mut Tokens) -> Result<(), Diagnostic> {
        while tokens.peek() != Token::End {
            let position = tokens.position();
            let items = match tokens.ahead(1) {
                Token::Punctuation(":") => self.label(tokens).map(|label| vec![label]),
                _ => self.statement(tokens),
            };
            for item in items.map_err(|error| error.at(&position))? {
                self.lines.push(Line {
                    item,
                    position: Some(position.clone()),
                });
            }
        }
        Ok(())
    }

    fn label(&mut self, tokens: &mut Tokens) -> Result<Item, Diagnostic> {
        let symbol = match tokens.peek() {
            Token::Identifier(name) | Token::Quoted(name) => Symbol::new(name),
            Token::Local(name) => self.names.define_local(name)?,
            _ => return Err(Diagnostic::new("expected a label before `:`")),
        };
        tokens.skip(2);
        Ok(Item::Label(symbol))
    }

    fn statement(&mut self, tokens: &mut Tokens) -> Result<Vec<Item>, Diagnostic> {
        let first = tokens.peek();
        tokens.skip(1);
        let items = match first {
            Token::Identifier(name) => vec![self.instruction(name, tokens)?],
            Token::Directive(name) => self.directive(name, tokens)?,
            _ => {
                return Err(Diagnostic::new(
                    "expected a label, an instruction or a directive",
                ));
            }
        };
        match tokens.peek() {
            Token::End => Ok(items),
            _ => Err(tokens.error("expected the end of the line")),
        }
    }

    fn instruction(&mut self, name: &str, tokens: &mut Tokens) -> Result<Item, Diagnostic> {
        if let Some(branch) = jump_branch(name) {
            let condition = branch.inverted().map(|_| branch);
            return Ok(Item::Jump {
                condition,
                target: expression(tokens, &mut self.names)?,
            });
        }
        let mnemonic = Mnemonic::from_name(name)
            .ok_or_else(|| Diagnostic::new(format!("unknown instruction `{name}`")))?;
        let instruction =
            operand::instruction(self.cpu, self.widths, mnemonic, tokens, &mut self.names)?;
        if let Some(flags) = instruction.operand.as_number() {
            self.widths.track(mnemonic, flags as u8);
        }
        Ok(instruction.into())
    }

    fn directive(&mut self, name: &str, tokens: &mut Tokens) -> Result<Vec<Item>, Diagnostic> {
        match name.to_ascii_lowercase().as_str() {
            "byte" => return self.data(tokens, Item::Byte, true),
            "word" => return self.data(tokens, Item::Word, false),
            "res" => return self.reserve(tokens),
            "a16" | "i16" if self.cpu != Cpu::W65816 => {
                return Err(Diagnostic::new(format!(
                    "the {} has no 16-bit registers",
                    self.cpu
                )));
            }
            "a8" => self.widths.accumulator = false,
            "a16" => self.widths.accumulator = true,
            "i8" => self.widths.index = false,
            "i16" => self.widths.index = true,
            _ => return Err(Diagnostic::new(format!("unknown directive `.{name}`"))),
        }
        Ok(Vec::new())
    }

    fn data(
        &mut self,
        tokens: &mut Tokens,
        item: fn(Expr) -> Item,
        takes_text: bool,
    ) -> Result<Vec<Item>, Diagnostic> {
        let mut items = Vec::new();
        while items.is_empty() || tokens.eat(",") {
            items.push(match tokens.peek() {
                Token::Text(text) if takes_text => {
                    tokens.skip(1);
                    Item::Bytes(text.into())
                }
                _ => item(expression(tokens, &mut self.names)?),
            });
        }
        Ok(items)
    }

    fn reserve(&mut self, tokens: &mut Tokens) -> Result<Vec<Item>, Diagnostic> {
        let count = expression(tokens, &mut self.names)?.as_number();
        match count.and_then(|count| u16::try_from(count).ok()) {
            Some(count) => Ok(vec![Item::Bytes(vec![0; count.into()])]),
            None => Err(Diagnostic::new("`.res` needs a constant from 0 to 65535")),
        }
    }
}

/// For `jeq`, `jra` and their like, the branch with the same ending.
fn jump_branch(name: &str) -> Option<Mnemonic> {
    let branch = Mnemonic::from_name(&format!("b{}", name.strip_prefix(['j', 'J'])?))?;
    (branch == Mnemonic::Bra || branch.inverted().is_some()).then_some(branch)
}
