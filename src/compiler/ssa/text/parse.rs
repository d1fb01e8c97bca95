//! Reads SSA from text. Whether it makes sense is the verifier's matter.

use std::iter::Peekable;
use std::sync::Arc;

use super::{PLAIN_OPS, RELATIONS, named_in};
use crate::compiler::ir::WordId;
use crate::compiler::ir::text::{Names, Reader};
use crate::compiler::ssa::{
    Access, Block, BlockId, Edge, Exit, Function, Instruction, Module, Op, Operand, Place,
    Resident, Test, Value, Width,
};
use crate::source::{Diagnostic, SourceFile};

type Parsed<T> = Result<T, Diagnostic>;

/// The program of `names` must have every word and object that the text names.
pub fn module(names: &Names, file: &Arc<SourceFile>) -> Parsed<Module> {
    let mut module = Module::default();
    let mut lines = Reader::lines(file).peekable();
    while let Some(mut line) = lines.next() {
        match line.take() {
            "root" => module.roots.push(line.word(names)?),
            "interrupt" => module.interrupt = Some(line.word(names)?),
            "exposed" => _ = module.exposed.insert(line.object(names)?),
            "entry" => {
                let token = line.word(names)?;
                line.expect("=")?;
                module.dispatch.entries.insert(token, line.word(names)?);
            }
            "site" => {
                let site = line.word(names)?;
                line.expect("=")?;
                let entries = line.list(|line| line.word(names))?;
                module.dispatch.sites.insert(site, entries);
            }
            "function" => {
                let word = line.word(names)?;
                let function = function(names, &mut lines)?;
                if function.blocks.is_empty() {
                    return Err(line.error("this function has no block"));
                } else if module.functions.insert(word, function).is_some() {
                    return Err(line.error("this function is there twice"));
                }
            }
            other => return Err(line.error(format!("expected `function`, not `{other}`"))),
        }
        line.expect("")?;
    }
    Ok(module)
}

fn function<'a>(
    names: &Names,
    lines: &mut Peekable<impl Iterator<Item = Reader<'a>>>,
) -> Parsed<Function> {
    let mut function = Function::default();
    while let Some(mut label) = lines.next_if(|line| line.sees_index("b")) {
        label.expect(&function.blocks.next_key().to_string())?;
        let mut block = Block {
            parameters: optional_list(&mut label, value)?,
            ..Block::default()
        };
        label.expect(":").and_then(|()| label.expect(""))?;
        block.exit = loop {
            let mut line = (lines.next()).ok_or_else(|| label.error("this block has no exit"))?;
            let exit = exit(names, &mut line)?;
            if exit.is_none() {
                block.instructions.push(instruction(names, &mut line)?);
            }
            line.expect("")?;
            if let Some(exit) = exit {
                break exit;
            }
        };
        let used = block.operands().filter_map(Operand::value);
        let count = block.defined().chain(used).map(|value| value.0 + 1).max();
        function.value_count = function.value_count.max(count.unwrap_or(0));
        function.add_block(block);
    }
    Ok(function)
}

fn instruction(names: &Names, line: &mut Reader) -> Parsed<Instruction> {
    let mut results = Vec::new();
    if line.sees_index("v") {
        results = line.list(value)?;
        line.expect("=")?;
    }
    let verb = line.take();
    let calling = |line: &mut Reader, op: fn(WordId) -> Op| {
        Ok::<_, Diagnostic>((op(line.word(names)?), operands(names, line)?))
    };
    let accessing = |line: &mut Reader, op: fn(Access) -> Op, width: Width| {
        let (arguments, place) = (operands(names, line)?, place(names, line)?);
        Ok::<_, Diagnostic>((op(Access { width, place }), arguments))
    };
    let (op, arguments) = match verb {
        "flag" => {
            let test = test(names, line)?;
            (Op::Compare(test.relation), vec![test.left, test.right])
        }
        "load.byte" => accessing(line, Op::Load, Width::Byte)?,
        "load.cell" => accessing(line, Op::Load, Width::Cell)?,
        "store.byte" => accessing(line, Op::Store, Width::Byte)?,
        "store.cell" => accessing(line, Op::Store, Width::Cell)?,
        "call" => calling(line, Op::Call)?,
        "dispatch" => calling(line, Op::Dispatch)?,
        "try" => calling(line, Op::Try)?,
        "assembly" => calling(line, Op::Assembly)?,
        "refused" => calling(line, Op::Refused)?,
        "resident" => calling(line, |word| Op::Resident(Resident::Call(word)))?,
        _ => match named_in(&PLAIN_OPS, verb) {
            Some(op) => (op, operands(names, line)?),
            None => return Err(line.error(format!("expected an operation, not `{verb}`"))),
        },
    };
    Ok(Instruction {
        op,
        arguments,
        results,
        position: None,
    })
}

pub fn place(names: &Names, line: &mut Reader) -> Parsed<Place> {
    line.expect("[")?;
    let object = |line: &mut Reader| (line.peek() != "]").then(|| line.object(names)).transpose();
    let place = if line.skip("volatile") {
        Place::Volatile
    } else if line.skip("read-only") {
        Place::ReadOnly(object(line)?)
    } else if line.skip("shared") {
        object(line)?.map_or(Place::Shared, |id| Place::Object { id, shared: true })
    } else {
        let id = line.object(names)?;
        Place::Object { id, shared: false }
    };
    line.expect("]").map(|()| place)
}

/// `None` for a line that holds an instruction.
fn exit(names: &Names, line: &mut Reader) -> Parsed<Option<Exit>> {
    Ok(if line.skip("jump") {
        Some(Exit::Jump(edge(names, line)?))
    } else if line.skip("if") {
        let test = test(names, line)?;
        let yes = line.expect("then").and_then(|()| edge(names, line))?;
        let no = line.expect("else").and_then(|()| edge(names, line))?;
        Some(Exit::Branch(test, [yes, no]))
    } else if line.skip("return") {
        Some(Exit::Return(operands(names, line)?))
    } else {
        line.skip("unreachable").then_some(Exit::Unreachable)
    })
}

fn edge(names: &Names, line: &mut Reader) -> Parsed<Edge> {
    let to: BlockId = line.index("b")?;
    let arguments = optional_list(line, |line| operand(names, line))?;
    Ok(Edge { to, arguments })
}

fn test(names: &Names, line: &mut Reader) -> Parsed<Test> {
    let left = operand(names, line)?;
    let relation = line.token("a relation", |token| named_in(&RELATIONS, token))?;
    Ok(Test::new(left, relation, operand(names, line)?))
}

fn optional_list<T>(line: &mut Reader, item: impl Fn(&mut Reader) -> Parsed<T>) -> Parsed<Vec<T>> {
    match line.peek() {
        "(" => line.in_brackets(|line| line.list(|line| item(line))),
        _ => Ok(Vec::new()),
    }
}

fn operands(names: &Names, line: &mut Reader) -> Parsed<Vec<Operand>> {
    line.list(|line| operand(names, line))
}

fn operand(names: &Names, line: &mut Reader) -> Parsed<Operand> {
    match line.sees_index("v") {
        true => value(line).map(Operand::Value),
        false => line.cell(names).map(Operand::Constant),
    }
}

fn value(line: &mut Reader) -> Parsed<Value> {
    line.index("v")
}
