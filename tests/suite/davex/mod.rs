//! The Apple II system, as the command that `forth65 build` writes, on the stand-in for Davex.

mod command;
mod options;
mod words;

use std::fs;
use std::sync::LazyLock;

use forth65::asm::{Format, Image};
use forth65::board::Board;
use forth65::compiler::{Request, build};
use forth65::emulator::os::{Davex, OperatingSystem};
use forth65::emulator::{BufferedConsole, Machine, Root, Stop};
use tempfile::TempDir;

const MAX_CYCLES: u64 = 200_000_000;

fn board() -> Board {
    Board::load("davex").unwrap()
}

fn image_for(request: Request) -> Image {
    let hosted = false;
    let built = build(&Request { hosted, ..request }).unwrap_or_else(|error| panic!("{error}"));
    Format::P8c.read(&Format::P8c.write(&built.image)).unwrap()
}

static COMMAND: LazyLock<Image> = LazyLock::new(|| image_for(Request::new(&board())));

struct Apple {
    machine: Machine,
    /// The volume `/HOST`.
    folder: TempDir,
}

impl Apple {
    fn new() -> Self {
        Self::running(&COMMAND)
    }

    fn running(image: &Image) -> Self {
        let (mut machine, folder) = (Machine::new(&board(), image), TempDir::new().unwrap());
        let root = Root::new(folder.path()).unwrap();
        machine.system_mut().unwrap().mount(root);
        Self { machine, folder }
    }

    fn davex(&mut self) -> &mut Davex {
        self.machine.system_as().unwrap()
    }

    /// With input as from `exec`, which leaves out banner, echo and prompts.
    fn quiet(mut self) -> Self {
        self.davex().input_redirected = true;
        self
    }

    fn with_file(self, path: &str, text: &str) -> Self {
        let path = self.folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
        self
    }

    fn with_arguments(mut self, arguments: &str) -> Self {
        self.davex().set_arguments(arguments);
        self
    }

    /// Gives the screen, with LF line ends.
    fn run(&mut self, keys: &str) -> (String, Stop) {
        let mut console = BufferedConsole::new(keys);
        let stop = self.machine.run(&mut console, MAX_CYCLES);
        (console.text().replace('\r', "\n"), stop)
    }

    /// The keys must leave Forth waiting for more.
    #[track_caller]
    fn screen(&mut self, keys: &str) -> String {
        let (screen, stop) = self.run(keys);
        assert_eq!(stop, Stop::WaitingForInput, "{keys}\n{screen}");
        screen
    }
}

/// Asserts what each source prints on a fresh system, apart from white space at the end.
#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        let screen = Apple::new().quiet().screen(&format!("{source}\n"));
        assert_eq!(screen.trim_end(), *expected, "{source}");
    }
}
