//! What is printed as SSA reads back the same, and a slip in the text is an error at its place.

use forth65::compiler::pipeline::pass_names;

use super::{dumped, parse, print, program};
use crate::command::{files_under, project};

const DATA: &str = "variable n  create a,b 4 allot  variable n-1  : 2 ;  : n ;  : `` ;";

#[test]
fn every_form_reads_back() {
    let text = "\
root first
interrupt second
exposed &n
entry n#2 = second
site `2` = second, first
site `````` =
function first
b0(v0, v1):
  v2 = add v0, &`a,b`+3
  v3 = sub &`n-1`-1, $8000
  v4 = flag v2 u<= from(&n, 9)
  v5 = load.byte table(0)+2 [read-only]
  v6 = load.cell v5 [read-only &n]
  store.cell xt(n#2), v3 [shared &n]
  store.byte nt(dup)+1, v3 [shared]
  store.byte marker(n#2, 3), mangled(7) [&`a,b`]
  v7, v8 = divide v0, 0, v1
  v9 = dispatch `2` v7, v8
  try `2` v9
  resident `(does>)`
  v10 = pull.checked
  push v10
  if v4 <> 0 then b1(v10, 1) else b2
b1(v11, v12):
  return v11, v12
b2:
  unwind
  unreachable
function second
b0:
  call first 1, 2
  v0 = load.byte 61444 [volatile]
  jump b1
b1:
  return
";
    let program = program(DATA, &["first", "second"]);
    let printed = print(&program, &parse(&program, text).unwrap());
    // A number has one spelling.
    assert_eq!(printed, text.replace("61444", "$F004"));
}

#[test]
fn the_applications_read_back_after_each_pass() {
    let sources = files_under(&project().join("benches/apps"));
    let sources = sources
        .iter()
        .filter(|path| path.extension().unwrap() == "fs");
    let passes = ["ssa", "narrow", "strength"];
    assert!(passes.iter().all(|pass| pass_names().any(|it| it == *pass)));
    let mut count = 0;
    for (path, pass) in sources.zip(passes.iter().cycle()) {
        let source = std::fs::read_to_string(path).unwrap() + ": main key bench . ;";
        let (built, dump) = dumped(&source, Some("main"), pass, &[]);
        for text in dump.split(&format!("; after {pass}\n")).skip(1) {
            let module = parse(&built.program, text).unwrap();
            assert_eq!(print(&built.program, &module), text.replace("\n\n", "\n"));
            count += 1;
        }
    }
    assert!(count >= 6);
}

#[test]
fn a_slip_is_an_error_at_its_place() {
    let program = program(DATA, &["f"]);
    for (body, error) in [
        ("", "1:10: this function has no block"),
        ("b1:", "2:1: expected `b0`, not `b1`"),
        ("b0:", "2:4: this block has no exit"),
        ("b0(v0:", "2:6: expected `)`, not `:`"),
        (
            "b0:\nv0 = plus 1, 2",
            "3:6: expected an operation, not `plus`",
        ),
        ("b0:\nreturn 65536", "3:8: expected an operand, not `65536`"),
        (
            "b0:\nreturn 1 2",
            "3:10: expected the end of the line, not `2`",
        ),
        (
            "b0:\nreturn &dup",
            "3:9: expected the name of an object or a table, not `dup`",
        ),
        ("b0:\nreturn object(9999)", "3:19: there is no such object"),
        ("b0:\ncall nothing", "3:6: expected a word, not `nothing`"),
        ("b0:\nv0 = load.cell 0", "3:17: expected `[`"),
        (
            "b0:\nif 1 ~ 2 then b0 else b0",
            "3:6: expected a relation, not `~`",
        ),
        (
            "b0:\nreturn\nfunction f\nb0:\nreturn",
            "4:10: this function is there twice",
        ),
    ] {
        let outcome = parse(&program, &format!("function f\n{body}"));
        assert_eq!(outcome.err().unwrap().to_string(), format!("ssa:{error}"));
    }
}
