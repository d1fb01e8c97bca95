//! Expressions, with C's precedence. A byte selector covers all that follows it, so `>table+1`
//! is the high byte of the sum.

use super::names::Names;
use super::token::{Token, Tokens};
use crate::asm::{BinaryOp, Expr, UnaryOp};
use crate::source::Diagnostic;

/// Bounds the depth of recursion, here and in everything that walks the result.
const TERM_LIMIT: u32 = 256;

pub fn expression(tokens: &mut Tokens, names: &mut Names) -> Result<Expr, Diagnostic> {
    ExpressionParser {
        tokens,
        names,
        terms: 0,
    }
    .binding_above(0)
}

struct ExpressionParser<'p, 't, 'n> {
    tokens: &'p mut Tokens<'t>,
    names: &'p mut Names<'n>,
    terms: u32,
}

fn binary_operator(token: Token) -> Option<(BinaryOp, u8)> {
    let Token::Punctuation(mark) = token else {
        return None;
    };
    Some(match mark {
        "|" => (BinaryOp::Or, 1),
        "^" => (BinaryOp::Xor, 2),
        "&" => (BinaryOp::And, 3),
        "<<" => (BinaryOp::ShiftLeft, 4),
        ">>" => (BinaryOp::ShiftRight, 4),
        "+" => (BinaryOp::Add, 5),
        "-" => (BinaryOp::Subtract, 5),
        "*" => (BinaryOp::Multiply, 6),
        "/" => (BinaryOp::Divide, 6),
        _ => return None,
    })
}

impl ExpressionParser<'_, '_, '_> {
    fn binding_above(&mut self, floor: u8) -> Result<Expr, Diagnostic> {
        let mut left = self.term()?;
        while let Some((op, precedence)) = binary_operator(self.tokens.peek())
            && precedence > floor
        {
            self.tokens.skip(1);
            left = Expr::binary(op, left, self.binding_above(precedence)?);
        }
        Ok(left)
    }

    fn term(&mut self) -> Result<Expr, Diagnostic> {
        self.terms += 1;
        if self.terms > TERM_LIMIT {
            return Err(self.tokens.error("the expression is too long"));
        }
        let (token, position) = (self.tokens.peek(), self.tokens.position());
        self.tokens.skip(1);
        Ok(match token {
            Token::Number(value) => Expr::Number(value),
            Token::Identifier(name) | Token::Quoted(name) => self.names.value(name),
            Token::Local(name) => self.names.use_local(name, position).into(),
            Token::Punctuation("*") => Expr::Here,
            Token::Punctuation("-") => Expr::unary(UnaryOp::Negate, self.term()?),
            Token::Punctuation("~") => Expr::unary(UnaryOp::Invert, self.term()?),
            Token::Punctuation("<") => self.binding_above(0)?.low(),
            Token::Punctuation(">") => self.binding_above(0)?.high(),
            Token::Punctuation("^") => Expr::unary(UnaryOp::Bank, self.binding_above(0)?),
            Token::Punctuation("(") => {
                let inner = self.binding_above(0)?;
                self.tokens.expect(")")?;
                inner
            }
            _ => return Err(Diagnostic::new("expected a value").at(&position)),
        })
    }
}
