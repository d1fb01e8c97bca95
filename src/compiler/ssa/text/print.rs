//! Writes SSA as text.

use super::{PLAIN_OPS, RELATIONS, name_in};
use crate::compiler::ir::WordId;
use crate::compiler::ir::text::Names;
use crate::compiler::ssa::{
    Access, BlockId, Edge, Exit, Function, Instruction, Module, Op, Operand, Place, Resident, Test,
    Width,
};

/// What a module holds besides its functions.
pub fn heading(names: &Names, module: &Module) -> String {
    let word = |word: &WordId| names.word(*word).to_string();
    let mut lines = Vec::new();
    lines.extend(
        module
            .roots
            .iter()
            .map(|root| format!("root {}", word(root))),
    );
    lines.extend(
        module
            .interrupt
            .map(|it| format!("interrupt {}", word(&it))),
    );
    for &object in &module.exposed {
        lines.push(format!("exposed {}", names.object(object)));
    }
    for (token, entry) in &module.dispatch.entries {
        lines.push(format!("entry {} = {}", word(token), word(entry)));
    }
    for (site, entries) in &module.dispatch.sites {
        lines.push(format!("site {} = {}", word(site), list(entries, word)));
    }
    let ended = |line: &String| format!("{}\n", line.trim_end());
    lines.iter().map(ended).collect()
}

pub fn function(names: &Names, word: WordId, function: &Function) -> String {
    let mut text = format!("function {}\n", names.word(word));
    for (id, block) in function.blocks.iter_enumerated() {
        text += &format!(
            "{}:\n",
            labelled(id, list(&block.parameters, ToString::to_string))
        );
        for next in &block.instructions {
            text += &format!("  {}\n", instruction(names, next));
        }
        text += &format!("  {}\n", exit(names, &block.exit).trim_end());
    }
    text
}

pub fn instruction(names: &Names, instruction: &Instruction) -> String {
    let arguments = operands(names, &instruction.arguments);
    let calling = |verb: &str, word: WordId| format!("{verb} {} {arguments}", names.word(word));
    let accessing = |verb: &str, access: Access| {
        let width = match access.width {
            Width::Byte => "byte",
            Width::Cell => "cell",
        };
        format!("{verb}.{width} {arguments} {}", place(names, access.place))
    };
    let operation = match (instruction.op, &instruction.arguments[..]) {
        (Op::Compare(relation), &[left, right]) => {
            format!("flag {}", test(names, Test::new(left, relation, right)))
        }
        // The verifier prints what is malformed too.
        (Op::Compare(_), _) => format!("flag {arguments}"),
        (Op::Load(access), _) => accessing("load", access),
        (Op::Store(access), _) => accessing("store", access),
        (Op::Call(word), _) => calling("call", word),
        (Op::Dispatch(site), _) => calling("dispatch", site),
        (Op::Try(site), _) => calling("try", site),
        (Op::Assembly(word), _) => calling("assembly", word),
        (Op::Refused(word), _) => calling("refused", word),
        (Op::Resident(Resident::Call(word)), _) => calling("resident", word),
        (op, _) => format!("{} {arguments}", name_in(&PLAIN_OPS, op)),
    };
    match list(&instruction.results, ToString::to_string) {
        results if results.is_empty() => operation.trim_end().into(),
        results => format!("{results} = {}", operation.trim_end()),
    }
}

pub fn place(names: &Names, place: Place) -> String {
    match place {
        Place::Volatile => "[volatile]".into(),
        Place::Shared => "[shared]".into(),
        Place::Object { id, shared: true } => format!("[shared {}]", names.object(id)),
        Place::Object { id, shared: false } => format!("[{}]", names.object(id)),
        Place::ReadOnly(Some(id)) => format!("[read-only {}]", names.object(id)),
        Place::ReadOnly(None) => "[read-only]".into(),
    }
}

fn exit(names: &Names, exit: &Exit) -> String {
    let edge = |edge: &Edge| labelled(edge.to, operands(names, &edge.arguments));
    match exit {
        Exit::Jump(to) => format!("jump {}", edge(to)),
        Exit::Branch(condition, [yes, no]) => {
            let condition = test(names, *condition);
            format!("if {condition} then {} else {}", edge(yes), edge(no))
        }
        Exit::Return(results) => format!("return {}", operands(names, results)),
        Exit::Unreachable => "unreachable".into(),
    }
}

fn test(names: &Names, test: Test) -> String {
    let [left, right] = [test.left, test.right].map(|side| operands(names, &[side]));
    format!("{left} {} {right}", name_in(&RELATIONS, test.relation))
}

fn labelled(block: BlockId, list: String) -> String {
    match list.is_empty() {
        true => block.to_string(),
        false => format!("{block}({list})"),
    }
}

fn operands(names: &Names, operands: &[Operand]) -> String {
    list(operands, |operand| match *operand {
        Operand::Value(value) => value.to_string(),
        Operand::Constant(cell) => names.cell(cell),
    })
}

fn list<T>(items: &[T], text: impl Fn(&T) -> String) -> String {
    Vec::from_iter(items.iter().map(text)).join(", ")
}
