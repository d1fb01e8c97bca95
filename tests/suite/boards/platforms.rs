//! Platforms: which CPUs they take, how their images start and end, and that they are data.

use std::fs;

use forth65::asm::{Format, Image, Segment};
use forth65::board::Board;
use forth65::compiler::{self, Request};
use forth65::emulator::{BufferedConsole, Machine};
use forth65::isa::Cpu;
use forth65::source::SourceFile;

use super::porting::{files_of_the_porting_page, variant};
use crate::command::{files_under, project};

const PROGRAM: &str = ": go  key emit  6 7 * . ;";

fn image(board: &Board, main: Option<&str>) -> Image {
    let source = [SourceFile::new("go.fs", PROGRAM)];
    let built = compiler::build(&Request {
        files: if main.is_some() { &source } else { &[] },
        main,
        hosted: false,
        ..Request::new(board)
    });
    built.unwrap_or_else(|error| panic!("{error}")).image
}

#[test]
fn a_released_board_file_gives_the_image_of_the_bundled_one() {
    let released = files_under(&project().join("tests/suite/boards/released"));
    assert_eq!(released.len(), 12);
    for path in released {
        let old = Board::load(path.to_str().unwrap()).unwrap();
        let new = Board::load(&old.name).unwrap();
        for main in [None, Some("go")] {
            let [was, is] = [&old, &new].map(|board| board.format.write(&image(board, main)));
            assert!(was == is, "{} {main:?}", old.name);
        }
    }
}

/// A bundled board's file with another CPU, and with no interrupts, which not all can have.
fn with_cpu(name: &str, cpu: Cpu) -> String {
    let board = Board::load(name).unwrap();
    let text = board.source.text();
    let text = text.replace(
        &format!("cpu = \"{}\"", board.cpu),
        &format!("cpu = \"{cpu}\""),
    );
    let is_polled = |line: &&str| !line.starts_with("irq =") && !line.starts_with("flow_control");
    Vec::from_iter(text.lines().filter(is_polled)).join("\n")
}

#[test]
fn each_cpu_works_on_each_board_or_is_refused_at_its_line() {
    let folder = tempfile::tempdir().unwrap();
    let mut refused = Vec::new();
    let names = [
        "apple1",
        "c65",
        "davex",
        "eater",
        "neo6502",
        "searle",
        "w65c02sxb",
        "w65c265sxb",
    ];
    for (name, cpu) in names
        .into_iter()
        .flat_map(|name| Cpu::ALL.map(|cpu| (name, cpu)))
    {
        let forth = variant(&folder, &format!("{name}-{cpu}.toml"), &with_cpu(name, cpu));
        let program = forth.clone().built_with(PROGRAM).main("go");
        for (forth, way) in [(forth, "resident"), (program, "standalone")] {
            let case = format!("{name} {cpu} {way}");
            let script = SourceFile::new("go.fs", &format!("{PROGRAM} go bye"));
            match forth.run_once(forth65::workbench::Script::of([script]), "A") {
                Ok(run) => {
                    let error = run.error.map(|error| error.to_string());
                    assert_eq!((run.output.as_str(), error), ("A42 ", None), "{case}");
                    let registers = run.session.machine.registers();
                    if cpu == Cpu::W65816 && ["apple1", "neo6502", "w65c02sxb"].contains(&name) {
                        // Their monitors are written for an 8-bit CPU.
                        assert!(registers.emulation && registers.direct_page == 0, "{case}");
                    }
                }
                Err(error) => {
                    let at = error.position.as_ref();
                    let line = at.and_then(|at| at.file.line(at.line));
                    assert!(
                        line.is_some_and(|it| it.starts_with("cpu =")),
                        "{case}: {error}"
                    );
                    refused.push(case);
                }
            }
        }
    }
    let expected = [
        "davex 65c02 resident",
        "davex 65816 resident",
        "davex 65816 standalone",
        "w65c265sxb 6502 resident",
        "w65c265sxb 6502 standalone",
        "w65c265sxb 65c02 resident",
        "w65c265sxb 65c02 standalone",
    ];
    assert_eq!(refused, expected);
}

#[test]
fn a_raw_image_in_ram_starts_at_its_first_byte() {
    let folder = files_of_the_porting_page();
    let teapot = fs::read_to_string(folder.path().join("teapot.toml")).unwrap();
    let teapot = teapot.replace("$0000-$5FFF", "$0000-$6FFF");
    for cpu in Cpu::ALL {
        for more in ["", "driver = \"teapot.s\"", "shares_ram = true"] {
            let path = folder.path().join("loaded.toml");
            let text = teapot.replace("65c02", &cpu.to_string());
            let keys = "load = \"$2003-$6DFF\"\nmodules = []";
            fs::write(&path, format!("{keys}\n{more}\n{text}")).unwrap();
            let board = Board::load(path.to_str().unwrap()).unwrap();
            for (main, keys) in [(None, "6 7 * .\r"), (Some("go"), "A")] {
                let built = image(&board, main);
                let first = built.extent().start as u16;
                // A threaded system starts with a jump to its entry.
                assert!(built.start == first || main.is_none(), "{cpu} {more}");
                assert!(first == 0x2003 || board.shares_ram && main.is_none());
                let raw = Segment::new(first.into(), &Format::Raw.write(&built)).unwrap();
                let mut console = BufferedConsole::new(keys);
                let mut machine = Machine::new(&board, &Image::new(vec![raw], Some(first)));
                machine.run(&mut console, 5_000_000);
                assert!(console.text().contains("42 "), "{cpu} {more} {main:?}");
            }
        }
    }
}

#[test]
fn a_wrong_platform_is_refused_at_its_line() {
    for (name, platform, expected) in [
        (
            "eater",
            "amiga",
            "there is no platform named `amiga`: name one of bare, davex",
        ),
        ("eater", "davex", "under Davex the image lies in RAM"),
        ("apple1", "bare", "a bare board has its image in ROM"),
    ] {
        let board = Board::load(name).unwrap();
        let text = format!("platform = \"{platform}\"\n{}", board.source.text());
        let error = Board::parse(&SourceFile::new("mine.toml", &text)).unwrap_err();
        let expected = format!("mine.toml:1:12: {expected}");
        assert!(error.to_string().starts_with(&expected), "{error}");
    }
}

/// Where the code of Rust and Forth may name Davex, and why.
const MAY_NAME_DAVEX: [(&str, &str); 7] = [
    ("forth/platform/davex/", "its own folder"),
    ("src/emulator/os/davex/", "its stand-in"),
    ("src/asm/format/", "its image format"),
    ("src/emulator/os/mod.rs", "the list of stand-ins"),
    (
        "src/emulator/os/prodos/volume.rs",
        "the file type of its commands",
    ),
    ("src/board/device.rs", "the released name of its keyboard"),
    ("src/cli/program.rs", "the option `--davex-line`"),
];

#[test]
fn nothing_outside_its_own_folders_asks_for_a_platform() {
    let mut found = Vec::new();
    for path in ["src", "forth"]
        .iter()
        .flat_map(|it| files_under(&project().join(it)))
    {
        let name = path.strip_prefix(project()).unwrap().to_str().unwrap();
        let name = name.replace('\\', "/");
        let may_name = MAY_NAME_DAVEX.iter().any(|(it, _)| name.starts_with(it));
        let may_ask = name.starts_with("src/emulator/os/");
        for line in fs::read_to_string(&path).unwrap().lines().map(str::trim) {
            let is_comment = line.starts_with("//") || line.starts_with('\\');
            let names = line.to_lowercase().contains("davex") && !may_name;
            let compares = [
                "platform.name ==",
                "== board.platform.name",
                "== Chip::Apple2",
            ];
            let asks = compares.iter().any(|it| line.contains(it)) && !may_ask;
            if !is_comment && (names || asks) {
                found.push(format!("{name}: {line}"));
            }
        }
    }
    assert!(found.is_empty(), "{found:#?}");
}
