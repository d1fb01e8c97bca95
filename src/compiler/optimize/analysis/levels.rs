//! Bounds the depth of a recursion by a parameter that every call steps the same way.
//!
//! ```text
//! : fib  dup 2 < if exit then  dup 1- recurse swap 2 - recurse + ;   20 fib    at most 21 levels
//! ```

use super::facts::Facts;
use crate::compiler::ir::WordId;
use crate::compiler::ssa::{ENTRY, Function, Op, Operand, Value};

/// For a function that leads back to itself only by calling itself.
pub fn most(word: WordId, function: &Function, facts: &Facts) -> Option<usize> {
    let calls = function.instructions().filter(|it| it.op == Op::Call(word));
    let by_parameter = |(index, &parameter): (usize, &Value)| {
        let step = |argument: Operand| {
            let (base, offset) = facts.definitions.offset(argument)?;
            (base == parameter).then_some(offset.known()? as i16)
        };
        let steps: Vec<i16> =
            (calls.clone().map(|call| step(call.arguments[index]))).collect::<Option<_>>()?;
        let span = facts.at(parameter, ENTRY).span;
        let sizes = || steps.iter().map(|step| step.unsigned_abs());
        let is_one_way = steps.iter().all(|&it| it > 0) || steps.iter().all(|&it| it < 0);
        // Otherwise a step could wrap round into the range again.
        span.checked_add(sizes().max()?).filter(|_| is_one_way)?;
        Some(usize::from(span / sizes().min()?) + 1)
    };
    let parameters = function.parameters().iter().enumerate();
    parameters.filter_map(by_parameter).min()
}
