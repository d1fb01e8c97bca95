//! Past a limit, the refusal is clear and names what is at fault.

use crate::support::Forth;

fn refusal(source: &str) -> String {
    let forth = Forth::py65mon().minimal().with("core-ext");
    let built = forth.built_with(source).build();
    built.err().expect("the build should fail").to_string()
}

#[test]
fn an_endless_loop_at_build_time_names_its_word() {
    let error = refusal(": spin begin 0 until ; spin");
    assert!(
        error.contains("endless loop") && error.contains("`spin`"),
        "{error}"
    );
}

#[test]
fn a_runaway_recursion_at_build_time_names_its_word() {
    for source in [": dive recurse ; dive", ": dive s\" dive\" evaluate ; dive"] {
        assert!(refusal(source).contains("`dive`"), "{source}");
    }
}

#[test]
fn too_much_of_anything_is_refused() {
    let nested = format!(": t {}", "1 if\n".repeat(3000));
    let loops = format!(": t {}", "begin\n".repeat(65));
    let many: String = (0..4000).map(|n| format!(": word{n} {n} . ;\n")).collect();
    let cases = [
        (nested.as_str(), "stack overflow"),
        (&loops, "loops nest over 64 deep"),
        (&many, "your words"),
        (": t begin :noname postpone ; drop again ; t", "definitions"),
        (
            ": t begin :noname 999 0 do i postpone literal loop postpone ; drop again ; t",
            "words in all",
        ),
        ("30000 allot 30000 allot", "cannot allot"),
        (&" ".repeat(20_000), "line is over"),
    ];
    for (source, expected) in cases {
        let error = refusal(source);
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn the_same_input_builds_the_same_bytes() {
    let forth = Forth::py65mon().built_with("variable x : t x @ 1+ . ;");
    let [first, second] = [(); 2].map(|()| forth.build().unwrap().image().segments.clone());
    assert!(first == second);
}
