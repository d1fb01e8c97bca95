//! `run` and `build` as the command line promises them.

use crate::command::{Folder, assert_has};

#[test]
fn files_come_in_order_and_then_the_code() {
    let folder = Folder::with(&[("a.fs", ": n 1 ; n ."), ("b.fs", ": n 2 ; n . cr")]);
    let outcome = folder.call(&["run", "-e", "-3 .", "a.fs", "b.fs", "--stats"]);
    let cycles = outcome.stderr.strip_prefix("cycles ").unwrap();
    assert!(cycles.trim().parse::<u64>().unwrap() > 1000);
    assert_eq!(outcome.printed(), "1 2 \n-3 ");
}

#[test]
fn piped_input_is_the_program_and_its_keyboard() {
    let program = "( two\nlines ) key . pad 9 accept .\r\nAhello\r\n5 .";
    assert_eq!(Folder::with(&[]).pipe(program, &[]).printed(), "65 5 5 ");
}

#[test]
fn key_reads_standard_input_and_its_end_ends_the_run() {
    let outcome = Folder::with(&[]).pipe("AB", &["-e", ": go begin key . again ; go"]);
    assert_eq!(outcome.printed(), "65 66 ");
}

#[test]
fn the_prompt_follows_the_files_on_request() {
    let outcome = Folder::with(&[]).pipe("n .\n", &["-e", ": n 7 ;", "-i"]);
    assert_eq!(outcome.printed(), "n . 7  ok\n");
}

#[test]
fn an_error_marks_its_word_and_ends_the_run() {
    let folder = Folder::with(&[("a.fs", "1 .\n: square dup * ;\n3 sqaure .\n2 .")]);
    let outcome = folder.call(&["a.fs"]);
    assert_eq!(outcome.stdout, "1 ");
    let expected = "\
error: undefined word `sqaure`
 --> a.fs:3:3
  |
3 | 3 sqaure .
  |   ^^^^^^
  |
  = note: did you mean `square`?
";
    assert_eq!(outcome.failed(1), expected);
    let built = folder.call(&["build", "a.fs", "-o", "a.bin"]);
    assert_eq!(built.failed(1), expected);
    assert!(!folder.path("a.bin").exists());
}

#[test]
fn a_run_time_error_has_its_chain_of_calls() {
    let source = ": inner 0 / ;\n: middle 1 inner ;\n: outer middle ;";
    let error = Folder::with(&[("a.fs", source)]).call(&["a.fs", "-e", "outer"]);
    let chain = [
        "`/`",
        "`inner` at a.fs:1:11",
        "`middle` at a.fs:2:12",
        "`outer` at a.fs:3:9",
    ];
    assert_has(
        &error.failed(1),
        &[&["division by zero", "-e:1:1"], &chain[..]].concat(),
    );
}

#[test]
fn a_write_to_rom_and_an_endless_loop_name_their_words() {
    let folder = Folder::with(&[]);
    let poke = folder.call(&["-e", ": poke 1 $9000 c! ; poke"]).failed(1);
    assert_has(&poke, &["write to ROM at $9000", "`poke`"]);
    let spin = folder.call(&["-e", ": spin begin again ; spin", "--max-cycles", "3000000"]);
    assert_has(&spin.failed(1), &["3000000 cycles", "`spin`"]);
}

#[test]
fn a_wrong_call_gives_2() {
    let folder = Folder::with(&[]);
    for (call, culprit) in [
        (&["run", "absent.fs"][..], "absent.fs"),
        (&["--board", "absent"], "absent"),
        (&["--with", "absent"], "absent"),
        (&["run", "--absent"], "--absent"),
        (&["build"], "--output"),
        (&["profiel", "a.fs"], "did you mean `profile`?"),
        (&["debug"], "--script"),
        (&["profile", "--pty"], "--pty"),
    ] {
        assert_has(&folder.call(call).failed(2), &[culprit]);
    }
}

#[test]
fn a_built_image_runs_with_the_users_words() {
    let folder = Folder::with(&[("mine.fs", ": hello .\" Hello\" cr ;")]);
    for image in ["rom.bin", "rom.hex"] {
        folder
            .call(&["build", "mine.fs", "--autostart", "hello", "-o", image])
            .printed();
        let screen = folder
            .pipe("2 3 + .\n", &["run", "--image", image])
            .printed();
        assert_has(&screen, &["forth65", "Hello", "5  ok"]);
    }
    assert_eq!(folder.path("rom.bin").metadata().unwrap().len(), 32 << 10);
    assert!(folder.read("rom.hex").starts_with(':'));
}

#[test]
fn build_spares_its_inputs() {
    let files = [("a.fs", "include b.fs"), ("b.fs", "\\ No word here.")];
    let folder = Folder::with(&files);
    for (name, text) in files {
        let error = folder.call(&["build", "a.fs", "-o", &format!("./{name}")]);
        assert_has(&error.failed(2), &["overwrite", name]);
        assert_eq!(folder.read(name), text);
    }
    let error = folder.call(&["run", "b.fs", "--blocks", "b.fs"]);
    assert_has(&error.failed(2), &["overwrite", "b.fs"]);
}

#[test]
fn help_has_examples_and_completions_know_the_options() {
    let folder = Folder::with(&[]);
    for command in ["run", "build", "test", "profile", "debug", "completions"] {
        let help = folder.call(&[command, "--help"]).printed();
        assert_has(&help, &["Examples:", &format!("forth65 {command}")]);
    }
    for shell in ["bash", "zsh", "fish"] {
        assert_has(
            &folder.call(&["completions", shell]).printed(),
            &["flamegraph"],
        );
    }
}
