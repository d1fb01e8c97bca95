//! Runs the example at the head of each pass. What is left of the bar goes in; what is right of it
//! must come out.
//!
//! | Pass | Left | Right |
//! |---|---|---|
//! | Over stack code, `ssa`, `select` | Forth | The dump of the words that it defines |
//! | Over SSA | One function's blocks, or a module | The same after the pass and its tidying |
//! | Over machine code | One function's blocks | The same |
//!
//! Lines with no bar are Forth that declares data. `FORTH65_RENEW=1 cargo test examples` writes the
//! right sides.

use std::collections::BTreeSet;

use forth65::compiler::Optimize;
use forth65::compiler::codegen::machine::slots::ZeroPage;
use forth65::compiler::codegen::machine::{self, Allocation, Effort};
use forth65::compiler::ir::text::Names;
use forth65::compiler::optimize::Optimizer;
use forth65::compiler::pipeline::{self, Action, Inspection, Mode, Pass, Pipeline};
use forth65::isa::Cpu;
use forth65::source::SourceFile;

use super::{dumped, parse, print, program};
use crate::command::{files_under, project};
use crate::support::check_file;

const OPENING: &str = "//! ```example ";
const CLOSING: &str = "//! ```\n";
const BAR: char = '│';
/// Stands for the one function of an example that has only blocks.
const NAME: &str = "example";

struct Example {
    pass: &'static Pass,
    declarations: String,
    before: String,
}

impl Example {
    fn read(text: &str) -> Self {
        let (name, body) = text.split_once('\n').unwrap();
        let (mut declarations, mut before) = (String::new(), String::new());
        for line in body.lines().map(|line| line.strip_prefix("//! ").unwrap()) {
            match line.split_once(BAR) {
                Some((left, _)) => before += &format!("{}\n", left.trim_end()),
                None => declarations += &format!("{line}\n"),
            }
        }
        Self {
            pass: pipeline::pass_named(name).unwrap(),
            declarations,
            before: before.trim_end().into(),
        }
    }

    /// The example as it should stand in the file.
    fn written(&self) -> String {
        let (name, after) = (self.pass.name, self.after(false));
        assert!(!after.is_empty(), "the example of `{name}` shows nothing");
        assert_ne!(self.before, after.trim_end(), "`{name}` changes nothing");
        if self.pass.can_be_skipped() {
            assert_ne!(
                after,
                self.after(true),
                "another pass does the work of `{name}`"
            );
        }
        let (left, right) = (
            Vec::from_iter(self.before.lines()),
            Vec::from_iter(after.lines()),
        );
        let width = left.iter().map(|line| line.len()).max().unwrap() + 2;
        let rows = (0..left.len().max(right.len())).map(|row| {
            let [left, right] = [&left, &right].map(|side| *side.get(row).unwrap_or(&""));
            format!("{left:width$}{BAR} {right}")
        });
        let lines = self.declarations.lines().map(String::from).chain(rows);
        let body: String = lines.map(|it| format!("//! {}\n", it.trim_end())).collect();
        format!("{name}\n{body}")
    }

    fn after(&self, is_skipped: bool) -> String {
        let mut inspection = Inspection::verifying();
        if is_skipped {
            inspection.skip(self.pass.name).unwrap();
        }
        let pipeline = Pipeline::new(Optimize::Speed, &inspection);
        match self.pass.action {
            Action::Ssa(_) => self.on_ssa(pipeline),
            Action::Machine(_) => self.on_machine_code(pipeline),
            _ => self.on_forth(is_skipped),
        }
    }

    /// The last word is the one that the program runs.
    fn on_forth(&self, is_skipped: bool) -> String {
        let tokens = Vec::from_iter(self.before.split_whitespace());
        let defined = tokens.windows(2).filter(|pair| pair[0] == ":");
        let defined = Vec::from_iter(defined.map(|pair| pair[1]));
        let (source, last) = (
            self.declarations.clone() + &self.before,
            defined.last().unwrap(),
        );
        let source = format!("{source} never-native\n: main  key key key {last} ;");
        let main = self.pass.runs_in(Mode::Standalone).then_some("main");
        let skipped = Vec::from_iter(is_skipped.then_some(self.pass.name));
        let (_, dump) = dumped(&source, main, self.pass.name, &skipped);
        let is_wanted = |part: &&str| {
            let name = part.split([' ', '#', '\n']).nth(1).unwrap_or_default();
            !part.starts_with("root") && (defined.contains(&name) || name == "execute")
        };
        let dump = dump.replace(&format!("; after {}\n", self.pass.name), "");
        // A pass that runs twice shows each word twice.
        let mut seen = BTreeSet::new();
        let parts = dump.split_terminator("\n\n").filter(is_wanted);
        let parts = parts.filter(|part| seen.insert(*part));
        parts.map(|part| format!("{part}\n")).collect()
    }

    fn on_ssa(&self, pipeline: Pipeline) -> String {
        let heading = match self.before.starts_with("b0") {
            true => format!("root {NAME}\nfunction {NAME}\n"),
            false => String::new(),
        };
        let text = format!("{heading}{}", self.before);
        let functions = text
            .lines()
            .filter_map(|line| line.strip_prefix("function "));
        let program = program(&self.declarations, &Vec::from_iter(functions));
        let module = parse(&program, &text).unwrap();
        let mut optimizer = Optimizer::new(&program, module, pipeline.goal);
        optimizer.is_standalone = self.pass.runs_in(Mode::Standalone);
        if optimizer.is_standalone && self.pass.name == "narrow" {
            optimizer.follow_pointers();
        }
        pipeline.run_on_ssa(self.pass, &mut optimizer).unwrap();
        print(&program, &optimizer.module).replace(&heading, "")
    }

    fn on_machine_code(&self, pipeline: Pipeline) -> String {
        let program = program(&self.declarations, &[NAME]);
        let (names, word) = (Names::of(&program), program.ids().next_back().unwrap());
        let file = SourceFile::new("code", &self.before);
        let code = machine::text::parse(&names, Cpu::W65c02, &file).unwrap();
        let mut zero_page = ZeroPage {
            slot_limit: 16,
            page_limit: 2,
            pages: Vec::new(),
            slots_used: 0,
        };
        let mut allocation = Allocation::new(code, &mut zero_page, Effort::Full);
        let done = pipeline.run_on_machine_code(self.pass, &program, word, &mut allocation);
        done.unwrap();
        assert!(allocation.fits);
        machine::text::print(&names, word, &allocation.code).replace(&format!("code {NAME}\n"), "")
    }
}

#[test]
fn each_pass_does_what_its_example_shows() {
    let mut shown = BTreeSet::new();
    for path in files_under(&project().join("src/compiler")) {
        let text = std::fs::read_to_string(&path)
            .unwrap()
            .replace("\r\n", "\n");
        let mut pieces = text.split(OPENING);
        let mut renewed = String::from(pieces.next().unwrap());
        for piece in pieces {
            let (example, rest) = piece.split_once(CLOSING).unwrap();
            let example = Example::read(example);
            shown.insert(example.pass.name);
            renewed += &format!("{OPENING}{}{CLOSING}{rest}", example.written());
        }
        if text.contains(OPENING) {
            check_file(path.to_str().unwrap(), &renewed);
        }
    }
    assert_eq!(shown, pipeline::pass_names().collect());
}
