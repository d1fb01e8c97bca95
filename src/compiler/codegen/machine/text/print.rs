//! Writes machine code as text.

use super::REGISTERS;
use crate::compiler::codegen::machine::{
    Address, Argument, Call, Code, Exit, Immediate, Index, Instruction, LowByte, Temp,
};
use crate::compiler::ir::WordId;
use crate::compiler::ir::text::Names;
use crate::compiler::ssa;

/// Leaves out the blocks that nothing leads to.
pub fn code(names: &Names, word: WordId, code: &Code) -> String {
    let (printer, cfg) = (Printer { names, code }, code.cfg());
    let mut text = format!("code {}\n", names.word(word));
    for id in code.blocks.keys().filter(|&id| cfg.reaches(id)) {
        text += &format!("{id}:\n");
        for instruction in &code.blocks[id].instructions {
            text += &format!("  {}\n", printer.instruction(instruction).trim_end());
        }
        text += &format!("  {}\n", printer.exit(&code.blocks[id].exit).trim_end());
    }
    text
}

struct Printer<'a> {
    names: &'a Names<'a>,
    code: &'a Code,
}

impl Printer<'_> {
    fn instruction(&self, instruction: &Instruction) -> String {
        let guard = instruction.guard.map(|guard| format!("unless {guard}"));
        let parts = [
            guard,
            instruction.narrow.then(|| "byte".into()),
            Some(instruction.mnemonic.to_string()),
            self.argument(instruction.argument),
            instruction.call.as_deref().map(|call| self.call(call)),
        ];
        Vec::from_iter(parts.into_iter().flatten()).join(" ")
    }

    fn call(&self, call: &Call) -> String {
        let lists = [
            ("in", self.temps(&call.arguments)),
            ("out", self.temps(&call.results)),
            ("clobbers", self.temps(&call.clobbers)),
        ];
        let lists = lists.into_iter().filter(|(_, temps)| !temps.is_empty());
        let target = call.target.as_ref();
        let mut parts = Vec::from_iter(target.map(|it| self.names.symbol(it)));
        parts.extend(lists.map(|(name, temps)| format!("{name}({temps})")));
        parts.extend(call.reenters.then(|| "reenters".into()));
        parts.join(" ")
    }

    fn argument(&self, argument: Argument) -> Option<String> {
        Some(match argument {
            Argument::None => return None,
            Argument::Immediate(value) => self.immediate(value),
            Argument::Temp(temp) => self.temp(temp),
            Argument::Memory(address, place) => {
                let place = ssa::text::place(self.names, place);
                format!("{} {place}", self.address(address))
            }
        })
    }

    fn address(&self, address: Address) -> String {
        let (base, index) = match address {
            Address::Direct(cell) => (self.names.cell(cell), None),
            Address::Indexed(cell, index) => (self.names.cell(cell), Some(index)),
            Address::Indirect { low, high, index } => {
                let low = match low {
                    LowByte::Temp(temp) => self.temp(temp),
                    LowByte::Constant(value) => self.immediate(value),
                };
                (format!("({low}, {})", self.temp(high)), index)
            }
        };
        match index {
            None => base,
            Some(Index::Temp(temp)) => format!("{base}, {}", self.temp(temp)),
            Some(Index::Constant(offset)) => format!("{base}, #{offset}"),
        }
    }

    fn immediate(&self, value: Immediate) -> String {
        match value {
            Immediate::Number(number) => format!("#{number}"),
            Immediate::Address(cell, part) => {
                let part = part.map_or("all", |part| ["lo", "hi"][part]);
                format!("#{part}({})", self.names.cell(cell))
            }
        }
    }

    fn exit(&self, exit: &Exit) -> String {
        match exit {
            Exit::Jump(to) => format!("jmp {to}"),
            Exit::Branch(branch, [yes, no]) => format!("{branch} {yes} else {no}"),
            Exit::Return(results) => format!("rts {}", self.temps(results)),
            Exit::Unreachable => "unreachable".into(),
        }
    }

    fn temps<'a>(&self, temps: impl IntoIterator<Item = &'a Temp>) -> String {
        Vec::from_iter(temps.into_iter().map(|&temp| self.temp(temp))).join(", ")
    }

    fn temp(&self, temp: Temp) -> String {
        match (temp.page_number(), temp.slot_number()) {
            _ if temp >= self.code.first_free => format!("t{}", temp.0 - self.code.first_free.0),
            (Some(page), _) => format!("p{page}"),
            (_, Some(slot)) => format!("s{slot}"),
            _ => REGISTERS[temp.0].into(),
        }
    }
}
