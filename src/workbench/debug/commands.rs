//! The debugger's commands.

use super::motion::Goal;
use super::timeline::Event;
use super::traps::Trap;
use super::{Debugger, Reply, views};
use crate::source::nearest_name;

type Answer = Result<Reply, String>;

struct Command {
    /// The usual name comes first.
    names: &'static [&'static str],
    /// Optional ones are in brackets; `...` takes the rest of the line.
    parameters: &'static str,
    summary: &'static str,
    run: fn(&mut Debugger, &[&str]) -> Answer,
}

const fn command(
    names: &'static [&'static str],
    parameters: &'static str,
    summary: &'static str,
    run: fn(&mut Debugger, &[&str]) -> Answer,
) -> Command {
    Command {
        names,
        parameters,
        summary,
        run,
    }
}

#[rustfmt::skip]
const COMMANDS: &[Command] = &[
    command(&["break", "b"], "PLACE", "stop at a WORD, LINE, FILE:LINE or $ADDRESS", Debugger::set_breakpoint),
    command(&["watch", "w"], "ADDRESS [BYTES]", "stop when memory changes", Debugger::set_watch),
    command(&["delete", "del"], "[NUMBER]", "remove a breakpoint or watch, or all", Debugger::delete),
    command(&["breaks", "info"], "", "list the breakpoints and watches", Debugger::list_traps),
    command(&["continue", "c", "run"], "", "run on", |it, _| it.forward(Goal::Trap, &[])),
    command(&["step", "s"], "[N]", "run to the next line, into words", |it, n| it.forward(Goal::Line, n)),
    command(&["next", "n", "over"], "[N]", "run to the next line, over words", |it, n| it.forward(Goal::LineOver, n)),
    command(&["out", "finish"], "", "run until this word returns", |it, _| it.forward(Goal::Out, &[])),
    command(&["stepi", "si"], "[N]", "run one instruction", |it, n| it.forward(Goal::Instruction, n)),
    command(&["nexti", "ni"], "[N]", "run one instruction, or one whole call", |it, n| it.forward(Goal::InstructionOver, n)),
    command(&["back", "rs"], "[N]", "go back a line, into words", |it, n| it.backward(Goal::Line, n)),
    command(&["prev", "rn"], "[N]", "go back a line, over words", |it, n| it.backward(Goal::LineOver, n)),
    command(&["backi", "rsi"], "[N]", "go back an instruction", |it, n| it.backward(Goal::Instruction, n)),
    command(&["rewind", "rc"], "", "go back to the last breakpoint or change", |it, _| it.backward(Goal::Trap, &[])),
    command(&["restart"], "", "go back to the start", Debugger::restart),
    command(&["stack", ".s"], "", "show the data stack", |it, _| say([format!("data stack: {}", views::data_stack(it.data_stack()))])),
    command(&["rstack"], "", "show the return stack", Debugger::list_return_stack),
    command(&["where", "bt"], "", "show the chain of calls", |it, _| say(views::calls(it.session(), it.cursor()))),
    command(&["registers", "regs", "r"], "", "show the registers", |it, _| say([it.registers()])),
    command(&["list", "l"], "", "show the source", Debugger::list_source),
    command(&["disassemble", "d"], "[ADDRESS] [N]", "show instructions", Debugger::disassemble),
    command(&["memory", "m", "x"], "ADDRESS [BYTES]", "show memory", Debugger::dump),
    command(&["print", "p"], "ADDRESS", "show a cell", Debugger::print),
    command(&["poke"], "ADDRESS BYTE...", "change memory", Debugger::poke),
    command(&["set"], "REGISTER VALUE", "change pc, a, x, y, s or p", Debugger::set_register),
    command(&["input"], "[TEXT...]", "type a line at the program", Debugger::input),
    command(&["help", "h", "?"], "", "list the commands", |_, _| say(help())),
    command(&["quit", "q"], "", "leave", |_, _| Ok(Reply::Quit)),
];

/// A line for each command.
pub fn help() -> Vec<String> {
    let line = |command: &Command| {
        let usage = format!("{} {}", command.names[0], command.parameters);
        let others = command.names[1..].join(", ");
        let others = if others.is_empty() {
            others
        } else {
            format!(" ({others})")
        };
        format!("{usage:27}{}{others}", command.summary)
    };
    COMMANDS.iter().map(line).collect()
}

fn say(lines: impl IntoIterator<Item = String>) -> Answer {
    Ok(Reply::Lines(lines.into_iter().collect()))
}

impl Debugger {
    /// Does what a line says. An empty one, or one that starts with `\` or `#`, does nothing.
    pub fn execute(&mut self, line: &str) -> Answer {
        let line = line.trim();
        let (name, rest) = line.split_once([' ', '\t']).unwrap_or((line, ""));
        if name.is_empty() || name.starts_with(['\\', '#']) {
            return say([]);
        }
        let is_named =
            |command: &&Command| command.names.iter().any(|it| it.eq_ignore_ascii_case(name));
        let Some(command) = COMMANDS.iter().find(is_named) else {
            return Err(
                match nearest_name(name, COMMANDS.iter().map(|it| it.names[0])) {
                    Some(near) => format!("no command is named `{name}`; did you mean `{near}`?"),
                    None => format!("no command is named `{name}`; `help` lists them"),
                },
            );
        };
        let Command {
            names, parameters, ..
        } = command;
        let arguments: Vec<&str> = match parameters.contains("TEXT") {
            true => vec![rest],
            false => rest.split_whitespace().collect(),
        };
        let required = parameters
            .split_whitespace()
            .filter(|it| !it.starts_with('['));
        let surplus = arguments.len() > parameters.split_whitespace().count();
        if arguments.len() < required.count() || surplus && !parameters.contains("...") {
            return Err(format!("usage: {} {parameters}", names[0])
                .trim_end()
                .into());
        }
        (command.run)(self, &arguments)
    }

    fn forward(&mut self, goal: Goal, arguments: &[&str]) -> Answer {
        self.start(goal, count(arguments.first(), 1)?.into())?;
        Ok(Reply::Running)
    }

    fn backward(&mut self, goal: Goal, arguments: &[&str]) -> Answer {
        let reason = self.go_back(goal, count(arguments.first(), 1)?.into());
        say(self.stop(reason))
    }

    fn restart(&mut self, _: &[&str]) -> Answer {
        let reason = self.timeline.go_to_start();
        self.ended = false;
        say(self.stop(Some(reason.into())))
    }

    fn set_breakpoint(&mut self, arguments: &[&str]) -> Answer {
        let (trap, remark) = self.parse_place(arguments[0])?;
        say([self.add_trap(trap) + remark])
    }

    fn set_watch(&mut self, arguments: &[&str]) -> Answer {
        let address = self.parse_address(arguments[0])?;
        self.memory_view = address;
        say([self.add_trap(Trap::Watch {
            name: arguments[0].into(),
            address,
            size: count(arguments.get(1), 2)?,
        })])
    }

    fn add_trap(&mut self, trap: Trap) -> String {
        self.traps_made += 1;
        let line = trap_line(self.traps_made, &trap);
        self.traps.insert(self.traps_made, trap);
        line
    }

    fn delete(&mut self, arguments: &[&str]) -> Answer {
        let Some(text) = arguments.first() else {
            self.traps.clear();
            return say([]);
        };
        let removed = text
            .parse()
            .ok()
            .and_then(|number| self.traps.remove(&number));
        removed.ok_or(format!("no breakpoint or watch has the number {text}"))?;
        say([])
    }

    fn list_traps(&mut self, _: &[&str]) -> Answer {
        match self.traps.is_empty() {
            true => say(["no breakpoints or watches".into()]),
            false => say(self
                .traps
                .iter()
                .map(|(&number, trap)| trap_line(number, trap))),
        }
    }

    fn list_return_stack(&mut self, _: &[&str]) -> Answer {
        let entries = self.return_stack().into_iter();
        say(entries.map(|(address, entry)| format!("{address:04X}  {entry}")))
    }

    fn list_source(&mut self, _: &[&str]) -> Answer {
        say(views::source(
            &self.position().ok_or("there is no source here")?,
            5,
        ))
    }

    fn disassemble(&mut self, arguments: &[&str]) -> Answer {
        let count = count(arguments.get(1), 10)?.into();
        let lines = match arguments.first() {
            Some(text) => views::disassembly(self.session(), self.parse_address(text)?, count),
            None => self.upcoming(count),
        };
        say(lines.into_iter().map(|(_, text)| text))
    }

    fn dump(&mut self, arguments: &[&str]) -> Answer {
        self.memory_view = self.parse_address(arguments[0])?;
        say(self.memory(count(arguments.get(1), 32)?, 16))
    }

    fn print(&mut self, arguments: &[&str]) -> Answer {
        let cell = self
            .session()
            .machine
            .peek_word(self.parse_address(arguments[0])?);
        say([format!("{} = {} (${cell:04X})", arguments[0], cell as i16)])
    }

    fn poke(&mut self, arguments: &[&str]) -> Answer {
        let address = self.parse_address(arguments[0])?;
        let byte = |text: &&str| {
            let byte = super::places::number(text).and_then(|value| u8::try_from(value).ok());
            byte.ok_or(format!("`{text}` is not a byte"))
        };
        let bytes = arguments[1..].iter().map(byte).collect::<Result<_, _>>()?;
        self.timeline.happen(Event::Store(address, bytes));
        say([])
    }

    fn set_register(&mut self, arguments: &[&str]) -> Answer {
        let mut registers = self.session().machine.registers();
        let value = self.parse_address(arguments[1])?;
        match arguments[0].to_lowercase().as_str() {
            "pc" => registers.pc = value,
            "a" => registers.a = value,
            "x" => registers.x = value,
            "y" => registers.y = value,
            "s" | "sp" => registers.s = value,
            "p" => registers.p = value as u8,
            other => return Err(format!("there is no register `{other}`")),
        }
        self.timeline.happen(Event::Registers(registers));
        self.ended = false;
        say([self.registers()])
    }

    fn input(&mut self, arguments: &[&str]) -> Answer {
        self.receive(Some(format!("{}\n", arguments[0]).into()));
        say([])
    }
}

fn trap_line(number: usize, trap: &Trap) -> String {
    format!("{} {number} on {trap}", trap.kind())
}

fn count(text: Option<&&str>, default: u16) -> Result<u16, String> {
    text.map_or(Ok(default), |text| {
        let count = super::places::number(text).filter(|&count| count > 0);
        count.ok_or(format!("`{text}` is not a count from 1 to 65535"))
    })
}
