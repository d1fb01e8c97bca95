//! The walks over stack code, with the examples at the heads of their files.

use forth65::board::Board;
use forth65::compiler::ir::{Op, Origin, Program, Reach, WordId};
use forth65::compiler::library::Choice;
use forth65::compiler::stack::detail;
use forth65::compiler::stack::effects::{Effect, Effects};
use forth65::compiler::stack::inliner::{self, Choice as Verdict, Policy, Site};
use forth65::compiler::stack::return_stack::ReturnStackUse;
use forth65::compiler::{self, Detail};
use forth65::source::SourceFile;

fn program(source: &str) -> Program {
    let board = Board::load("py65mon").unwrap();
    let minimal = Choice {
        minimal: true,
        with: vec!["core-ext".into()],
        ..Choice::default()
    };
    let modules = compiler::modules(&board, &minimal).unwrap();
    let mut front = compiler::load_system(&board, &modules).unwrap();
    front.load_user(&SourceFile::new("a.fs", source)).unwrap();
    front.finish().unwrap()
}

fn word(program: &Program, name: &str) -> WordId {
    program.ids().rfind(|&id| program[id].name == name).unwrap()
}

fn users(program: &Program, words: impl IntoIterator<Item = WordId>) -> String {
    let words = words.into_iter().filter(|&id| program[id].module.is_none());
    Vec::from_iter(words.map(|id| &*program[id].name)).join(" ")
}

/// A word's steps, with labels numbered as they first occur, so that two words can be compared.
fn ops(program: &Program, name: &str) -> Vec<Op> {
    let mut labels = Vec::new();
    let steps = program[word(program, name)].steps().unwrap();
    let mut ops = Vec::from_iter(steps.iter().map(|step| step.op));
    for label in ops.iter_mut().filter_map(Op::label_mut) {
        labels.extend((!labels.contains(label)).then_some(*label));
        label.0 = labels.iter().position(|seen| seen == label).unwrap() as u32;
    }
    ops
}

#[test]
fn effects_are_inferred() {
    let program = program(": a over + ; : b drop begin again ; : c if 1 then ; : d c execute ;");
    let words = ["a", "b", "c", "d"].map(|name| word(&program, name));
    let effects = Effects::infer(&program, words, |_| None);
    let halts = Effect::Halts { inputs: 1 };
    assert_eq!(
        words.map(|word| effects.of(word)),
        [
            Effect::fixed(2, 2),
            halts,
            Effect::Unbalanced,
            Effect::Unknown
        ]
    );
}

#[test]
fn uses_of_the_return_stack_are_told_apart() {
    for (code, expected) in [
        (">r 1+ r>", ReturnStackUse::Balanced),
        ("r> drop", ReturnStackUse::ReachesCaller),
        ("begin swap >r 1- dup 0= until", ReturnStackUse::Varies),
    ] {
        let program = program(&format!(": f {code} ;"));
        let steps = program[word(&program, "f")].steps().unwrap();
        assert_eq!(ReturnStackUse::of(&program, steps), expected, "{code}");
    }
}

#[test]
fn detail_settles_the_stack_at_the_end_of_each_line() {
    let source = ": twice dup\n+ ;\n: expected dup depth drop + depth drop ;";
    let mut program = program(source);
    let expected = ops(&program, "expected");
    detail::keep(&mut program, Detail::Stack).unwrap();
    assert_eq!(ops(&program, "twice"), expected);
}

struct AllOfTheUsers;

impl Policy for AllOfTheUsers {
    fn covers(&self, program: &Program, word: WordId) -> bool {
        program[word].module.is_none()
    }

    fn choose(&mut self, _: &Program, _: Site) -> Verdict {
        Verdict::Expand
    }
}

#[test]
fn an_inlined_exit_becomes_a_jump() {
    let mut program = program(
        ": clip dup 0< if drop 0 exit then 1+ ;  : f clip . ;
        : expected dup 0< if drop 0 else 1+ then . ;",
    );
    let roots = [word(&program, "f")];
    inliner::run(&mut program, &roots, &mut AllOfTheUsers);
    assert_eq!(ops(&program, "f"), ops(&program, "expected"));
}

#[test]
fn callees_are_expanded_first_and_a_recursion_stays_a_call() {
    let mut program = program(": a 1+ ;  : b a recurse ;  : f b b ;  : expected 1+ b 1+ b ;");
    let roots = [word(&program, "f")];
    inliner::run(&mut program, &roots, &mut AllOfTheUsers);
    assert_eq!(ops(&program, "f"), ops(&program, "expected"));
}

#[test]
fn tokens_are_reached_through_data_by_a_shortest_way() {
    let program = program(
        ": hidden ;  : stored ;  : idle ;  : shut hidden ;
        create table ' stored ,  create link table ,
        : far link ;  : farther far ;  : main farther far shut ;",
    );
    let named = |name| word(&program, name);
    let reach = Reach::of_forth(&program, &[named("main")], |id| id == named("shut"));
    assert_eq!(
        users(&program, reach.words()),
        "stored shut link far farther main"
    );
    assert_eq!(users(&program, reach.tokens()), "stored");
    assert_eq!(
        users(&program, reach.chain(named("stored"))),
        "main far link stored"
    );
}

#[test]
fn a_resident_image_needs_a_words_assembly_rather_than_its_forth() {
    let mut program = program(
        "variable shown  variable idle  : in-forth idle ;  : in-assembly shown ;  : both in-forth ;
        asm twin\n jmp `in-assembly`\nend-asm",
    );
    let (both, twin) = (word(&program, "both"), word(&program, "twin"));
    program[both].assembly = program[twin].assembly.clone();
    for id in program.ids() {
        program[id].public = false;
    }
    let reach = Reach::of_resident(&program, &[both], []);
    assert_eq!(users(&program, reach.words()), "in-assembly both");
    assert!(reach.words[&word(&program, "in-assembly")].native_call);
    let is_used = |name| match program[word(&program, name)].literal().unwrap().origin {
        Origin::Data(object) => reach.objects.contains(&object),
        _ => panic!("`{name}` is a variable"),
    };
    assert!(is_used("shown") && !is_used("idle"));
}
