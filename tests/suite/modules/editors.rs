use super::{assert_has, full_systems};

/// What `ed:` prints for `keys`, and then the text that it gives.
fn edited(keys: &str, expected: &str) {
    for forth in full_systems() {
        let run = forth.run("hex ed: cr type", &keys.replace('/', "\n"));
        let lines: Vec<_> = run
            .output
            .lines()
            .map(str::trim_end)
            .filter(|line| !line.is_empty())
            .collect();
        assert_eq!(lines.join("/"), expected, "{}: {keys}", forth.board);
    }
}

#[test]
fn lines_are_added_inserted_deleted_and_written() {
    edited("a/b/d/./1i/a/./2a/c/x/./4d/9000w/q/", "8/a/b/c/d");
    edited("a/1/2/3/4/./2,3d/.=/9000w/1d/w/f/q/", "2/4/2/9000/4");
}

#[test]
fn lines_are_printed_by_range() {
    edited("a/a/b/c/./1//;n/$=/%p/Q/", "a/b/2 \tb/3 \tc/3/a/b/c");
}

#[test]
fn what_cannot_be_done_gets_a_question_mark() {
    edited("p/a/x/./2p/0d/2,1p/z/pp/5a/w/q//Q/", "?/?/?/?/?/?/?/?/?/?");
}

#[test]
fn the_editor_ends_with_the_input() {
    for forth in full_systems() {
        assert!(forth.run("ed:", "a\n").error.is_none());
    }
}

#[test]
fn screens_are_entered_changed_and_loaded() {
    let source = "2 block-ramdrive-init  editor-wordlist >order
        1 enter-screen  0 el  3 o  flush  cr 1 load  2 line 3 type  l";
    let long = format!("{:64}3 .", "2 .");
    let keys = format!("1 .\n{long}\n9 .\n{}4 .\n", "\n".repeat(12));
    for forth in full_systems() {
        let output = forth.run(source, &keys).output;
        for part in ["\n 3 * \n2 3 4 3 .\n", "Screen #   1\n 0  ", "\n 3 4 .  "] {
            assert_has(&output, part);
        }
        assert_has(
            &forth.error("2 block-ramdrive-init editor-wordlist >order 16 el"),
            "no such line",
        );
    }
}
