//! Marks the accesses to data space in words that are built in. Such an address is no device's,
//! although any other access may touch it.
//!
//! ```example data-places
//! create data 20 allot
//! b0(v0):                         │ b0(v0):
//!   v1 = add v0, &data            │   v1 = add v0, &data
//!   v2 = load.byte v1 [volatile]  │   v2 = load.byte v1 [shared]
//!   store.byte v2, v0 [volatile]  │   store.byte v2, v0 [volatile]
//!   return                        │   return
//! ```

use crate::compiler::ir::Origin;
use crate::compiler::ssa::{Binary, Function, Op, Operand, Place};

pub fn run(function: &mut Function) {
    let formulas = function.formulas();
    let is_data = |operand: Operand| {
        operand
            .constant()
            .is_some_and(|cell| matches!(cell.origin, Origin::Data(_)))
    };
    let in_data = |address: Operand| match address.value().and_then(|value| formulas[value]) {
        Some((Op::Binary(Binary::Add), _, base)) => is_data(base),
        _ => is_data(address),
    };
    for instruction in function
        .blocks
        .iter_mut()
        .flat_map(|block| &mut block.instructions)
    {
        if let Op::Load(access) | Op::Store(access) = &mut instruction.op
            && instruction.arguments.last().copied().is_some_and(in_data)
        {
            access.place = Place::Shared;
        }
    }
}
