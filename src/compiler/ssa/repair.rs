//! Restores single assignment after a pass has copied blocks or assigned a value more than once.
//!
//! ```text
//! b1: x = 1; jump b3        b1: x1 = 1; jump b3(x1)
//! b2: x = 2; jump b3   ->   b2: x2 = 2; jump b3(x2)
//! b3: return x              b3(x3): return x3
//! ```
//!
//! Parameters that turn out to be needless are left for `dead_code` to remove.

use foldhash::HashMap;

use super::cfg::Cfg;
use super::{BlockId, Function, Operand, Value};
use crate::compiler::ssa::ENTRY;

struct Repair {
    cfg: Cfg,
    value_count: usize,
    /// The name of an old value at the end of a block that assigns it.
    assigned: HashMap<(BlockId, Value), Value>,
    /// The name of an old value at the start of a block where paths meet.
    merged: HashMap<(BlockId, Value), Value>,
    /// The new parameters, in the order of their making.
    parameters: Vec<(BlockId, Value)>,
}

impl Repair {
    fn fresh(&mut self) -> Value {
        self.value_count += 1;
        Value(self.value_count - 1)
    }

    fn at_start(&mut self, mut block: BlockId, old: Value) -> Operand {
        while let [(from, _)] = self.cfg.incoming[block][..] {
            if let Some(&name) = self.assigned.get(&(from, old)) {
                return name.into();
            }
            block = from;
        }
        if block == ENTRY {
            // Only a path that cannot be taken leaves the value unassigned.
            return Operand::number(0);
        }
        if !self.merged.contains_key(&(block, old)) {
            let name = self.fresh();
            self.merged.insert((block, old), name);
            self.parameters.push((block, old));
        }
        self.merged[&(block, old)].into()
    }

    fn current(&mut self, block: BlockId, old: Value) -> Operand {
        match self.assigned.get(&(block, old)) {
            Some(&name) => name.into(),
            None => self.at_start(block, old),
        }
    }
}

pub fn run(function: &mut Function) {
    let mut definitions = function.per_value(0);
    function
        .blocks
        .iter()
        .flat_map(|block| block.defined())
        .for_each(|value| definitions[value] += 1);
    let repeated = |value: &Value| definitions.get(*value).is_some_and(|&count| count > 1);
    let mut repair = Repair {
        cfg: Cfg::of(function),
        value_count: function.value_count,
        assigned: HashMap::default(),
        merged: HashMap::default(),
        parameters: Vec::new(),
    };
    let order = repair.cfg.order.clone();
    for &id in &order {
        let block = &mut function[id];
        let assign = |repair: &mut Repair, values: &mut [Value]| {
            for value in values.iter_mut().filter(|value| repeated(value)) {
                let name = repair.fresh();
                repair.assigned.insert((id, *value), name);
                *value = name;
            }
        };
        let rename = |repair: &mut Repair, operand: Operand| {
            operand
                .value()
                .filter(repeated)
                .map_or(operand, |old| repair.current(id, old))
        };
        assign(&mut repair, &mut block.parameters);
        for instruction in &mut block.instructions {
            for operand in &mut instruction.arguments {
                *operand = rename(&mut repair, *operand);
            }
            assign(&mut repair, &mut instruction.results);
        }
        block
            .exit
            .map_operands(|operand| rename(&mut repair, operand));
    }
    let mut done = 0;
    while let Some(&(block, old)) = repair.parameters.get(done) {
        done += 1;
        function[block]
            .parameters
            .push(repair.merged[&(block, old)]);
        for (from, side) in repair.cfg.incoming[block].clone() {
            let argument = repair.current(from, old);
            function[from].exit.edges_mut()[side]
                .arguments
                .push(argument);
        }
    }
    for (id, block) in function.blocks.iter_mut_enumerated() {
        if !repair.cfg.reaches(id) {
            *block = Default::default();
        }
    }
    function.value_count = repair.value_count;
}
