//! Each verifier refuses each kind of flaw, and a pass that makes one is named.

use forth65::compiler::codegen::machine::{self, verify as machine_verify};
use forth65::compiler::ir::text::Names;
use forth65::compiler::ir::{Label, Op, Step};
use forth65::compiler::optimize::Optimizer;
use forth65::compiler::pipeline::{Action, Inspection, Pass, Pipeline};
use forth65::compiler::ssa::{self, BlockId, ENTRY};
use forth65::compiler::{Optimize, stack};
use forth65::isa::Cpu;
use forth65::source::{Kind, Position, SourceFile};

use super::{parse, program};

const AROUND: &str = "\
entry twice = twice
site place = twice
function twice
b0(v0):
  return v0, v0
function f
";

#[test]
fn flaws_in_ssa_are_found() {
    let program = program("", &["twice", "f", "place", "absent"]);
    let verdict = |body: &str| {
        let module = parse(&program, &format!("{AROUND}{}", body.replace(" / ", "\n"))).unwrap();
        let words = module.functions.keys().copied();
        let checked = ssa::verify::functions(&program, &module, words, true);
        checked.err().map(|it| it.describe(&Names::of(&program)))
    };
    let sound = "b0(v0): / v1, v2 = call twice v0 / v3, v4 = dispatch place v1, xt(twice) / \
                 if v3 < v4 then b1(v0) else b1(v2) / b1(v5): / return v5";
    assert_eq!(verdict(sound), None);
    for (body, flaw) in [
        (
            "b0(v0): / v0 = copy 1 / return",
            "v0 is assigned twice, in b0 of `f`, at `v0 = copy 1`",
        ),
        (
            "b0(v0): / jump b1(1) / b1(v0): / return",
            "v0 is assigned twice, in b1",
        ),
        ("b0: / return v0", "v0 is never assigned"),
        (
            "b0: / v0 = add v0, 1 / return",
            "v0 is not assigned on every path",
        ),
        (
            "b0: / v0 = copy v1 / v1 = copy 1 / return",
            "v1 is not assigned on every path",
        ),
        (
            "b0(v0): / if v0 = 0 then b1 else b2 / b1: / v1 = copy 1 / jump b2 / b2: / return v1",
            "v1 is not assigned on every path to its use, in b2",
        ),
        (
            "b0: / jump b1 / b1(v0): / return",
            "does not match the parameters of b1",
        ),
        (
            "b0: / jump b1(1) / b1: / return",
            "does not match the parameters of b1",
        ),
        ("b0: / jump b0", "no edge may lead to b0"),
        ("b0: / jump b7", "no edge may lead to b7"),
        (
            "b0(v0): / if v0 = 0 then b1 else b2 / b1: / return / b2: / return 1",
            "two returns",
        ),
        ("b0: / v0 = add 1 / return", "cannot have these arguments"),
        (
            "b0(v0): / v1 = sar 1, v0 / return",
            "cannot have these arguments",
        ),
        (
            "b0: / v0, v1 = call twice / return",
            "convention of `twice`",
        ),
        ("b0: / v0 = call twice 1 / return", "convention of `twice`"),
        (
            "b0: / dispatch place xt(twice) / return",
            "convention of `twice`",
        ),
        (
            "b0: / try place xt(twice) / return",
            "convention of `twice`",
        ),
        ("b0: / call absent / return", "`absent` is not prepared"),
        (
            "b0: / dispatch absent 0 / return",
            "`absent` is not prepared",
        ),
        ("b0: / assembly absent / return", "`absent` is not prepared"),
        ("b0: / return xt(f)", "`f` is not prepared"),
    ] {
        let found = verdict(body).unwrap_or_else(|| panic!("{body} passes"));
        assert!(found.contains(flaw), "{body}: {found}");
    }
}

#[test]
fn flaws_in_machine_code_are_found() {
    use machine_verify::Flaw::*;
    let program = program("", &[]);
    for (text, is_placed, verdict) in [
        ("b0: / sta t0 / lda t0 / rts a", false, Ok(())),
        ("b0: / lda t1 / rts a", false, Err(Unwritten(1))),
        ("b0: / jmp b1", false, Err(BadTarget(ENTRY))),
        (
            "b0: / jmp b1 / b1: / sta t0 / rts",
            true,
            Err(UnknownTemp(BlockId(1))),
        ),
        (
            "b0: / lda 512, s0 [volatile] / rts",
            true,
            Err(PendingIndex(ENTRY)),
        ),
        ("b0: / lda 512, x [volatile] / rts", true, Ok(())),
    ] {
        let file = SourceFile::new("code", &text.replace(" / ", "\n"));
        let code = machine::text::parse(&Names::of(&program), Cpu::W65c02, &file).unwrap();
        assert_eq!(machine_verify::code(&code, is_placed), verdict, "{text}");
    }
}

#[test]
fn flaws_in_stack_code_are_found() {
    use stack::verify::Flaw::*;
    let position = Position::new(&SourceFile::new("none", ""), 1, 1);
    let (place, jump) = (Op::Label(Label(1)), Op::Jump(Label(1)));
    for (ops, verdict) in [
        (vec![place, jump, Op::Exit], Ok(())),
        (vec![place, place, Op::Exit], Err(PlacedTwice(Label(1)))),
        (vec![jump, Op::Exit], Err(NotPlaced(Label(1)))),
        (vec![Op::Exit, place], Err(OpenEnd)),
    ] {
        let step = |op| Step {
            op,
            position: position.clone(),
        };
        let steps: Vec<Step> = ops.into_iter().map(step).collect();
        assert_eq!(stack::verify::steps(&steps), verdict);
    }
}

#[test]
fn a_call_that_nothing_would_serve_is_found() {
    let program = program(": bare execute ; : plain dup ;", &["f"]);
    let verdict = |name: &str| {
        let word = program.ids().rfind(|&id| program[id].name == name).unwrap();
        stack::verify::sites(&program, program[word].steps().unwrap())
    };
    assert_eq!(verdict("bare"), Err(stack::verify::Flaw::NoSite));
    assert_eq!(verdict("plain"), Ok(()));

    let module = parse(&program, "function f\nb0:\nrefused bare\nunreachable").unwrap();
    let words = || module.functions.keys().copied();
    assert!(ssa::verify::functions(&program, &module, words(), true).is_ok());
    let built_in = ssa::verify::functions(&program, &module, words(), false);
    assert!(matches!(
        built_in.unwrap_err().flaw,
        ssa::verify::Flaw::Unprepared(_)
    ));
}

#[test]
fn a_pass_that_breaks_the_code_is_named() {
    let program = program("", &["f"]);
    let module = parse(&program, "function f\nb0:\nv0 = copy 1\nreturn v0").unwrap();
    let careless = Action::Ssa(|it| it.each(|function| function[ENTRY].instructions.clear()));
    let inspection = Inspection::verifying();
    let pipeline = Pipeline::new(Optimize::Speed, &inspection);
    let mut optimizer = Optimizer::new(&program, module, pipeline.goal);
    let outcome = pipeline.run_on_ssa(&Pass::new("careless", careless), &mut optimizer);
    let error = outcome.unwrap_err();
    assert_eq!(error.kind, Kind::Internal);
    assert_eq!(
        error.message,
        "internal error after the pass `careless`: v0 is never assigned, in b0 of `f`"
    );
}

#[test]
fn a_pass_that_panics_is_named_with_its_word_and_a_way_round() {
    let program = program("", &["f"]);
    let module = parse(&program, "function f\nb0:\nreturn").unwrap();
    let clumsy = Action::Ssa(|it| it.each(|_| panic!("a slip")));
    let inspection = Inspection::default();
    let pipeline = Pipeline::new(Optimize::Speed, &inspection);
    let mut optimizer = Optimizer::new(&program, module, pipeline.goal);
    let outcome = pipeline.run_on_ssa(&Pass::new("clumsy", clumsy), &mut optimizer);
    let error = outcome.unwrap_err();
    assert_eq!(error.kind, Kind::Internal);
    assert_eq!(
        error.message,
        "internal error after the pass `clumsy`: a slip, in `f`"
    );
    assert_eq!(error.notes[1], "`--skip-pass clumsy` may get round it");
}
