//! The debugger's commands.

use forth65::source::SourceFile;
use forth65::workbench::debug::{Debugger, Progress, Reply};
use forth65::workbench::{Script, Session};

use crate::command::{Folder, assert_has};
use crate::support::Forth;

pub const PROGRAM: &str = "\
variable total
: add ( n -- )
  total @ +
  total ! ;
: sum ( -- )
  4 1 do
    i add
  loop ;
sum
total @ .
";

struct Driver(Debugger);

impl Driver {
    fn new(forth: &Forth, source: &str) -> Self {
        let script = Script::of([SourceFile::new("a.fs", source)]);
        let mut session = Session::new(&forth.target(), script).unwrap();
        session.compile_plain_calls();
        Self(Debugger::new(session, Some(100_000_000)))
    }

    fn answer(&mut self, command: &str) -> String {
        let lines = match self.0.execute(command) {
            Ok(Reply::Lines(lines)) => lines,
            Ok(Reply::Running) => loop {
                match self.0.advance() {
                    Progress::Running => {}
                    Progress::NeedsInput | Progress::Idling => self.0.receive(None),
                    Progress::Stopped(lines) => break lines,
                }
            },
            Ok(Reply::Quit) => Vec::new(),
            Err(message) => vec![message],
        };
        lines.join("\n")
    }

    /// Takes commands, each with a part of its answer.
    #[track_caller]
    fn expect(&mut self, dialogue: &[(&str, &str)]) {
        let mut transcript = self.0.session().target().board.name.clone();
        for (command, part) in dialogue {
            let answer = self.answer(command);
            transcript += &format!("\n> {command}\n{answer}");
            assert!(
                answer.contains(part),
                "`{part}` is missing at the end of: {transcript}"
            );
        }
    }
}

#[test]
fn steps_into_over_and_out() {
    for forth in Forth::machines() {
        Driver::new(&forth, PROGRAM).expect(&[
            ("step", "a.fs:1:"),
            ("step", "a.fs:9:"),
            ("break 7", "breakpoint 1 on a.fs:7"),
            ("continue", "a.fs:7:"),
            ("break 4", "breakpoint 2"),
            ("continue", "a.fs:4:3, in `add`"),
            ("stack", "<1> 1"),
            ("where", "in `add` at a.fs:4:3\ncalled by `sum` at a.fs:7:7\ncalled by the interpreter at a.fs:9:1"),
            ("rstack", "sum+"),
            ("delete", ""),
            ("out", "a.fs:8:3, in `sum`"),
            ("step", "a.fs:7:"),
            ("next", "a.fs:8:3"),
            ("print total", "total = 3"),
            ("step 2", "in `add`"),
            ("out", "in `sum`"),
            ("next", "a.fs:10:"),
            ("stack", "<0>"),
            ("continue", "has ended"),
            ("step", "has ended"),
        ]);
    }
}

#[test]
fn the_stack_is_true_at_the_start_of_each_line() {
    let source = ": go 7 -1 if\n 8\n 2 1 do\n i\n loop\n then ;\ngo";
    for forth in Forth::machines() {
        let mut driver = Driver::new(&forth, source);
        driver.expect(&[("break 2", ""), ("continue", "a.fs:2:"), ("stack", "<1> 7")]);
        for (line, stack) in [
            ("a.fs:3:", "<2> 7 8"),
            ("a.fs:4:", "<2> 7 8"),
            ("a.fs:5:", "<3> 7 8 1"),
        ] {
            driver.expect(&[("step", line), ("stack", stack)]);
        }
    }
}

#[test]
fn watches_memory_forwards_and_backwards() {
    for forth in Forth::machines() {
        Driver::new(&forth, PROGRAM).expect(&[
            ("watch total", "run past its definition"),
            ("break add", "not defined yet"),
            ("continue", "breakpoint 1, `add`"),
            ("stack", "<1> 1"),
            ("delete 1", ""),
            ("watch total", "watch 2"),
            ("continue", "total: 0 -> 1"),
            ("continue", "total: 1 -> 3"),
            ("continue", "total: 3 -> 6\nat a.fs:4:"),
            ("rewind", "total: 1 -> 3"),
            ("back", "a.fs:4:3"),
            ("print total", "total = 1"),
            ("poke total 100", ""),
            ("print total", "total = 100"),
            ("back", "a.fs:3:3"),
            ("print total", "total = 1 "),
        ]);
    }
}

#[test]
fn going_back_restores_the_whole_machine() {
    let source = ": work 0 6000 0 do i + dup here ! loop ; key emit work . key emit";
    for forth in Forth::machines() {
        let mut driver = Driver::new(&forth, source);
        driver.expect(&[("input ab", ""), ("break work", ""), ("continue", "`work`")]);
        let state = |driver: &mut Driver| {
            let views = ["registers", "memory 0 32768"].map(|command| driver.answer(command));
            (views, driver.0.console().to_vec())
        };
        let at_start = state(&mut driver);
        driver.answer("stepi 40");
        let later = state(&mut driver);
        driver.answer("stepi 7");
        driver.answer("backi 7");
        assert!(state(&mut driver) == later && later != at_start);
        driver.expect(&[("continue", "has ended")]);
        let console = driver.0.console().to_vec();
        driver.expect(&[("rewind", "`work`")]);
        assert!(state(&mut driver) == at_start);
        driver.expect(&[
            ("restart", "start"),
            ("continue", "`work`"),
            ("continue", "has ended"),
        ]);
        assert_eq!(
            (driver.0.console(), console.last()),
            (&console[..], Some(&b'b'))
        );
    }
}

#[test]
fn stops_by_itself_where_a_fault_arises() {
    for forth in Forth::machines() {
        Driver::new(&forth, ": eat\n  begin drop again ;\n: go 1 eat ; go").expect(&[
            ("continue", "data stack underflow"),
            ("where", "`eat` at a.fs:2:9\ncalled by `go`"),
            ("continue", "underflow"),
            ("step", "has ended"),
        ]);
    }
    Driver::new(&Forth::py65mon(), ": spoil\n  1 $9000 c! ;\nspoil").expect(&[
        ("continue", "write to ROM at $9000"),
        ("where", "`spoil` at a.fs:2:11"),
        ("disassemble", " sta "),
    ]);
}

#[test]
fn a_handler_is_shown_with_its_own_stack() {
    let source = ": beat 5\n drop ;\n: go 1 2 ['] beat on-tick begin again ; go";
    for board in ["eater", "w65c265sxb"] {
        Driver::new(&Forth::on(board).with("interrupts"), source).expect(&[
            ("break 2", ""),
            ("continue", "in `beat`"),
            ("where", "called by `(interrupt)`\ncalled by `go`"),
            ("stack", "<1> 5"),
        ]);
    }
}

#[test]
fn going_back_never_writes_a_file_again() {
    let source = "s\" log\" r/w open-file throw value log
log file-size throw log reposition-file throw
s\" more\" log write-file throw
1 .
2 .";
    let script = "continue\nback\nrestart\ncontinue";
    let folder = Folder::with(&[("a.fs", source), ("log", "some "), ("script", script)]);
    let transcript = folder.call(&["debug", "a.fs", "--with", "file", "--script", "script"]);
    assert_has(
        &transcript.printed(),
        &["1 2", "a.fs:5", "cannot be undone", "1 2"],
    );
    assert_eq!(folder.read("log"), "some more");
}

#[test]
fn wrong_commands_are_explained() {
    Driver::new(&Forth::py65mon(), PROGRAM).expect(&[
        ("contineu", "did you mean `continue`?"),
        ("break", "usage: break PLACE"),
        ("break totl", "did you mean `total`?"),
        ("break 99", "a.fs has no line 99"),
        ("break b.fs:1", "no file is named b.fs"),
        ("step none", "not a count"),
        ("delete 4", "no breakpoint"),
        ("poke 0 256", "not a byte"),
        ("out", "no word of yours"),
        ("back", "back at the start"),
        ("disassemble $FFFF 65535", "FFFF"),
    ]);
}

#[test]
fn a_script_debugs_an_image_by_its_labels() {
    // main: ldx #3 / again: jsr print / dex / bne again / deep: jsr deep
    // print: lda #'*' / sta $F001 / rts
    let code = "8000: A2 03 20 0B 80 CA D0 FA 20 08 80 A9 2A 8D 01 F0 60\n8000R\n";
    let labels = "al C:8000 .main\nal C:8008 .deep\nal C:800b .print\n";
    let script =
        "break print\ncontinue\nrstack\nout\nnexti 2\ndelete\nnexti\nregisters\ncontinue\noops";
    let folder = Folder::with(&[("a.woz", code), ("a.lbl", labels), ("script", script)]);
    let outcome = folder.call(&[
        "debug", "--image", "a.woz", "--labels", "a.lbl", "--script", "script",
    ]);
    let transcript = [
        "breakpoint 1, $800B",
        "lda #$2a  <print>",
        "8004  main+5",
        "*\n",
        "dex",
        "jsr print",
        "*\n",
        "PC=8005 A=2A X=02",
        "error: return stack overflow",
    ];
    assert_has(&outcome.stdout, &transcript);
    assert_has(
        &outcome.failed(1),
        &["no command is named `oops`", "script:10:1"],
    );
}
