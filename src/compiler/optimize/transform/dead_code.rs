//! Removes what no effect depends on, and parameters that always get the same operand.
//!
//! ```example dead-code
//! b0(v0):                         │ b0(v0):
//!   jump b1(0, v0)                │   jump b1
//! b1(v1, v2):                     │ b1:
//!   v3 = add v1, 1                │   v1 = load.byte v0 [volatile]
//!   v4 = load.byte v2 [volatile]  │   jump b1
//!   jump b1(v3, v2)               │
//! ```

use typed_index_collections::{TiSlice, TiVec};

use crate::compiler::ssa::ENTRY;
use crate::compiler::ssa::{BlockId, Function, Op, Operand, Value};

pub fn run(function: &mut Function) {
    let sources = parameter_sources(function);
    let replacements = replacements(function, &sources);
    function
        .blocks
        .iter_mut()
        .for_each(|block| block.map_operands(|operand| resolve(&replacements, operand)));
    let live = live_values(function);
    let kept: TiVec<BlockId, Vec<bool>> = (function.blocks.iter())
        .map(|block| block.parameters.iter().map(|&value| live[value]).collect())
        .collect();
    for (id, block) in function.blocks.iter_mut_enumerated() {
        block.parameters.retain(|&value| id == ENTRY || live[value]);
        block.instructions.retain(|instruction| {
            !instruction.op.is_removable() || instruction.results.iter().any(|&value| live[value])
        });
        for edge in block.exit.edges_mut() {
            let mut kept = kept[edge.to].iter();
            edge.arguments.retain(|_| kept.next() == Some(&true));
        }
    }
    renumber(function);
}

/// For each parameter, the operands that edges give it.
fn parameter_sources(function: &Function) -> TiVec<Value, Vec<Operand>> {
    let mut sources = function.per_value(Vec::new());
    for edge in function.blocks.iter().flat_map(|block| block.exit.edges()) {
        for (&parameter, &argument) in function[edge.to].parameters.iter().zip(&edge.arguments) {
            sources[parameter].push(argument);
        }
    }
    sources
}

fn resolve(replacements: &TiSlice<Value, Option<Operand>>, mut operand: Operand) -> Operand {
    while let Some(next) = operand.value().and_then(|value| replacements[value]) {
        operand = next;
    }
    operand
}

fn replacements(
    function: &Function,
    sources: &TiSlice<Value, Vec<Operand>>,
) -> TiVec<Value, Option<Operand>> {
    let mut replacements = function.per_value(None);
    for instruction in function
        .instructions()
        .filter(|instruction| instruction.op == Op::Copy)
    {
        replacements[instruction.results[0]] = Some(instruction.arguments[0]);
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for &parameter in function.blocks.iter().flat_map(|block| &block.parameters) {
            let resolved = sources[parameter]
                .iter()
                .map(|&operand| resolve(&replacements, operand));
            let mut others = resolved.filter(|&operand| operand != parameter.into());
            let only = others
                .next()
                .filter(|&first| others.all(|operand| operand == first));
            if only.is_some() {
                changed |= replacements[parameter].is_none();
                replacements[parameter] = replacements[parameter].or(only);
            }
        }
        // Shortens the chains, which are otherwise as long as the function.
        for value in replacements.keys() {
            replacements[value] =
                replacements[value].map(|operand| resolve(&replacements, operand));
        }
    }
    replacements
}

fn live_values(function: &Function) -> TiVec<Value, bool> {
    let mut sources = parameter_sources(function);
    let mut pending: Vec<_> = function
        .blocks
        .iter()
        .flat_map(|block| block.exit.own_operands())
        .collect();
    for instruction in function.instructions() {
        if instruction.op.is_removable() {
            instruction
                .results
                .iter()
                .for_each(|&result| sources[result].clone_from(&instruction.arguments));
        } else {
            pending.extend(&instruction.arguments);
        }
    }
    let mut live = function.per_value(false);
    while let Some(operand) = pending.pop() {
        if let Some(value) = operand.value() {
            live[value] = true;
            pending.append(&mut sources[value]);
        }
    }
    live
}

fn renumber(function: &mut Function) {
    let mut numbers = function.per_value(Value(0));
    function.value_count = 0;
    for block in &mut function.blocks {
        let results = block
            .instructions
            .iter_mut()
            .flat_map(|instruction| &mut instruction.results);
        for value in block.parameters.iter_mut().chain(results) {
            numbers[*value] = Value(function.value_count);
            *value = numbers[*value];
            function.value_count += 1;
        }
    }
    for block in &mut function.blocks {
        block.map_operands(|operand| {
            operand
                .value()
                .map_or(operand, |value| numbers[value].into())
        });
    }
}
