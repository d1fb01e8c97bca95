//! What Rust knows of the library: the words that it needs, and the properties that Forth declares.

use std::collections::{BTreeMap, BTreeSet};

use forth65::board::Board;
use forth65::compiler::ir::{Clobbers, Condition, Known, Program, Word};
use forth65::compiler::library::{self, Choice};
use forth65::compiler::{self, Request};
use forth65::source::{Diagnostic, SourceFile};

use crate::command::{Folder, assert_has};
use crate::support::{Forth, MACHINES};

/// Reads a module on top of the minimal system, with the first `old` in its text made `new`.
fn read_edited(module: &str, old: &str, new: &str) -> Result<Program, Diagnostic> {
    let board = Board::load("py65mon")?;
    let minimal = Choice {
        minimal: true,
        ..Choice::default()
    };
    let mut front = compiler::load_system(&board, &compiler::modules(&board, &minimal)?)?;
    let file = library::file(&format!("modules/{module}.fs"))?;
    assert!(file.text().contains(old));
    let edited = SourceFile::new("edited.fs", &file.text().replacen(old, new, 1));
    front.load_library(&edited, module)?;
    front.finish()
}

#[test]
fn renaming_a_word_that_the_compiler_needs_is_an_error() {
    let unchanged = read_edited("core-ext", ": roll ", ": roll ").unwrap();
    assert!(unchanged.find(Known::Roll).is_some());
    // The second is still mentioned, as it would be where a caller has been forgotten.
    for renamed in [": rotate ", ": rotate roll ; : spin "] {
        let error = read_edited("core-ext", ": roll ", renamed).err().unwrap();
        assert_has(&error.to_string(), &["does not define `roll`"]);
    }
}

/// A board's image as `build` writes it.
fn program_of(board: &Board, main: Option<&str>) -> Program {
    let request = Request {
        files: &[SourceFile::new("main.fs", main.map_or("", |_| ": main ;"))],
        main,
        hosted: false,
        ..Request::new(board)
    };
    compiler::build(&request).unwrap().program
}

/// A condition that no build meets, such as a misspelt module, would check nothing.
#[test]
fn each_word_is_required_of_some_build() {
    let modules = [library::module_names(), vec!["standalone".into()]].concat();
    let cpus = MACHINES.iter().map(|name| Board::load(name).unwrap().cpu);
    let has_module = |name: &str| modules.iter().any(|module| module == name);
    for known in Known::ALL {
        let is_required = cpus.clone().any(|cpu| known.is_required(cpu, has_module));
        let is_optional = known.conditions().contains(&Condition::Optional);
        assert_ne!(is_required, is_optional, "{known:?}");
    }
    let board = Board::load("eater").unwrap();
    let everything = Choice {
        with: library::module_names(),
        ..Choice::default()
    };
    let modules = compiler::modules(&board, &everything).unwrap();
    let front = compiler::load_system(&board, &modules).unwrap();
    front.finish().unwrap();
}

#[test]
fn each_optional_word_is_just_where_it_is_meant_to_be() {
    const BOARDS: [&str; 4] = ["py65mon", "searle", "w65c265sxb", "davex"];
    let mut found = BTreeMap::<&str, Vec<String>>::new();
    for name in BOARDS {
        let board = Board::load(name).unwrap();
        for (main, suffix) in [(None, ""), (Some("main"), "/standalone")] {
            let program = program_of(&board, main);
            for known in Known::ALL {
                if known.conditions().contains(&Condition::Optional) {
                    let word = program.find(*known).filter(|&id| program[id].is_defined());
                    let builds = found.entry(known.name()).or_default();
                    builds.extend(word.map(|_| format!("{name}{suffix}")));
                }
            }
        }
    }
    let eight_bit = "py65mon py65mon/standalone searle searle/standalone";
    let w65c265 = "w65c265sxb w65c265sxb/standalone";
    let all_but_davex_forth = &*format!("{eight_bit} {w65c265} davex/standalone");
    let eight_bit_cpus = &*format!("{eight_bit} davex/standalone");
    let with_tools = &*format!("{eight_bit} w65c265sxb/standalone davex/standalone");
    let subroutine_threaded = &*format!("py65mon py65mon/standalone {w65c265}");
    let expected = BTreeMap::from([
        ("#parameters", "davex/standalone"),
        ("(break)", all_but_davex_forth),
        ("as-compiling", with_tools),
        ("case-sensitive", subroutine_threaded),
        ("dictionary-slack", "davex"),
        ("dual?", with_tools),
        ("first-vector", w65c265),
        ("host-cells", all_but_davex_forth),
        ("host-file", all_but_davex_forth),
        ("host-request", all_but_davex_forth),
        (
            "loop-cells",
            "py65mon/standalone searle searle/standalone w65c265sxb w65c265sxb/standalone davex/standalone",
        ),
        ("on-irq", all_but_davex_forth),
        ("on-nmi", all_but_davex_forth),
        ("parameter", "davex/standalone"),
        ("rdrop", "davex"),
        ("switch-letters", "davex/standalone"),
        ("zero-page-end", eight_bit_cpus),
    ]);
    let found = found
        .into_iter()
        .map(|(name, builds)| (name, builds.join(" ")));
    let expected = expected
        .into_iter()
        .map(|(name, builds)| (name, builds.to_owned()));
    assert_eq!(Vec::from_iter(found), Vec::from_iter(expected));
}

fn names_with(program: &Program, has: fn(&Word) -> bool) -> BTreeSet<&str> {
    let words = program.ids().map(|id| &program[id]);
    words
        .filter(|word| has(word))
        .map(|word| &*word.name)
        .collect()
}

fn set(names: &str) -> BTreeSet<&str> {
    names.split_whitespace().collect()
}

/// A declaration that is lost in an edit would cost only a warning or some cycles, and go unseen.
#[test]
fn every_machine_declares_the_same_properties() {
    for name in MACHINES {
        let program = program_of(&Board::load(name).unwrap(), None);
        let with = |has| names_with(&program, has);
        assert_eq!(
            with(|word| word.properties.never_returns),
            set("abort quit bye cold reset restart (throw)"),
            "{name}"
        );
        assert_eq!(
            with(|word| word.properties.clobbers == Clobbers::Scratch),
            set("* um* um/mod lshift rshift / mod /mod m* */ fill move cmove"),
            "{name}"
        );
        assert_eq!(
            with(|word| word.properties.clobbers == Clobbers::Accumulator),
            set(if *name == "searle" { "" } else { "?nesting" }),
            "{name}"
        );
        let refused = with(|word| word.properties.needs_interpreter);
        let expected = set(
            "evaluate interpret find find-name ' : ; :noname create constant variable marker
            header, parse parse-name word refill source compile, name, literal, >body >does (does>)
            included required name>string name>int immediate",
        );
        assert_eq!(&expected - &refused, set(""), "{name}");
    }
    let davex = program_of(&Board::load("davex").unwrap(), None);
    assert_eq!(
        names_with(&davex, |word| word.properties.redirectable),
        set("/mod m/mod message")
    );
}

/// A folder whose `board.toml` is a bundled board with this driver after the bundled ones.
fn board_with_driver(board: &str, file: &str, driver: &str) -> Folder {
    let folder = Folder::with(&[(file, driver)]);
    let text = folder.call(&["boards", board]).printed();
    folder.write("board.toml", &format!("driver = \"{file}\"\n{text}"));
    folder
}

const CONSOLE: &str = "
    : console-init ( -- )  ;
    : console-emit ( char -- )  $F001 c! ;
    : console-poll ( -- char | -1 )  $F004 c@ dup 0= + ;";

#[test]
fn a_declaration_takes_no_name_from_anybody() {
    let driver = format!(
        "{CONSOLE}
        : early ( -- n )  needs-interpreter ;
        : needs-interpreter ( -- n )  7 ;
        needs-interpreter constant seven
        : hang ( -- )  bye ;  never-returns hang"
    );
    let folder = board_with_driver("py65mon", "driver.fs", &driver);
    let source =
        ": redirectable ( n -- n ) dup if drop hang then ;  early . seven . 0 redirectable .";
    folder.write("a.fs", source.split_once("  ").unwrap().0);
    let run = folder.call(&["run", "--board", "board.toml", "-e", source]);
    assert_eq!(run.printed(), "7 7 0 ");
    let build = ["build", "--board", "board.toml", "a.fs", "-o", "a.bin"];
    folder
        .call(&[&build[..], &["--deny-warnings"]].concat())
        .printed();

    let error = Forth::py65mon()
        .built_with("never-returns dup")
        .build()
        .err();
    assert_has(
        &error.unwrap().to_string(),
        &["undefined word `never-returns`"],
    );
}

#[test]
fn the_name_of_a_drivers_file_has_no_bearing_on_the_image() {
    let driver = format!("{CONSOLE}\nasm idle ( -- )\n nop\n rts\nend-asm\n");
    let [first, last] = ["a.fs", "z.fs"].map(|file| {
        let folder = board_with_driver("searle", file, &driver);
        let build = ["build", "--board", "board.toml", "-o", "a.bin"];
        folder.call(&build).printed();
        std::fs::read(folder.path("a.bin")).unwrap()
    });
    assert!(first == last);
}

#[test]
fn a_line_that_was_parsed_at_build_time_stays_out_of_the_image() {
    for forth in Forth::machines() {
        let size = |source: &str| {
            let target = forth.clone().built_with(source).target();
            let sections = &target.built().unwrap().linked.sections;
            sections.iter().map(|section| section.size).sum::<usize>()
        };
        assert_eq!(size("char x constant letter"), size("120 constant letter"));
    }
}
