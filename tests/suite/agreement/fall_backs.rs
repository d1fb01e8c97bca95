//! No word loses the optimizer without need, or without a warning.

use forth65::compiler::Optimize;
use forth65::source::Kind;

use super::{Mode, outcome};
use crate::support::Forth;

const HOT: &str = ": step 3 * 1+ ; : hot 0 1000 0 do i step + loop ;";

fn warnings(forth: &Forth) -> Vec<String> {
    let target = forth.target();
    let warnings = target.built().unwrap().warnings.iter();
    let warnings = warnings.filter(|warning| warning.kind == Kind::FallBack);
    warnings.map(|warning| warning.message.clone()).collect()
}

fn cycles(forth: &Forth, line: &str) -> u64 {
    let spent = |line| forth.run(line, "").session.machine.cycles();
    spent(line) - spent("")
}

/// Source that leaves so many bytes fewer for code.
fn ballast(bytes: usize) -> String {
    format!("create ballast :noname {bytes} 0 do i c, loop ; execute")
}

/// The least ballast with which a build gives a warning or fails.
fn least_crowding(forth: impl Fn(&str) -> Forth, most: usize) -> usize {
    let is_roomy = |&bytes: &usize| {
        let target = forth(&ballast(bytes)).build();
        target.is_ok_and(|target| target.built().unwrap().warnings.is_empty())
    };
    Vec::from_iter(0..most).partition_point(is_roomy)
}

#[test]
fn an_unused_word_changes_nothing() {
    for board in ["py65mon", "w65c265sxb-flash"] {
        let alone = Forth::on(board).built_with(HOT);
        let unused =
            ": sum3 d+ d+ ; : both 2dup dnegate dnegate dabs dabs ; : ?exit if r> drop then ;
            : leaves 1 ?exit ; : k create , does> @ ; : ev s\" 1\" evaluate ; : show .s ;";
        let beside = Forth::on(board).built_with(&format!("{HOT} {unused}"));
        assert_eq!(warnings(&beside), [""; 0]);
        let (alone, beside) = (cycles(&alone, "hot drop"), cycles(&beside, "hot drop"));
        assert!(beside.abs_diff(alone) < alone / 20, "{alone} {beside}");
    }
}

#[test]
fn a_word_that_leaves_its_caller_slows_only_that_caller() {
    let total = |check: &str| {
        let source = format!(
            ": ?exit if r> drop then ; : check {check} ; : go check 0 1000 0 do i 3 and + loop drop ;"
        );
        cycles(&Forth::py65mon().built_with(&source), "go")
    };
    let (leaving, staying) = (total("1 ?exit"), total(""));
    assert!(leaving < 2 * staying, "{leaving} {staying}");
}

#[test]
fn a_full_rom_costs_the_coldest_word_its_speed() {
    let cold = ": cold-sum over + over xor over + over xor over + over xor over + over xor nip ;";
    let image = |ballast: &str| Forth::py65mon().built_with(&format!("{HOT} {cold} {ballast}"));
    let bytes = least_crowding(image, 4096);
    let full = image(&ballast(bytes));
    assert_eq!(
        warnings(&full),
        ["`cold-sum` is not optimized, since the image does not fit otherwise"]
    );
    full.check("hot . 5 9 cold-sum .", "-7828 33");
    let (roomy, full) = (cycles(&image(""), "hot drop"), cycles(&full, "hot drop"));
    assert!(full.abs_diff(roomy) < roomy / 20, "{roomy} {full}");
}

#[test]
fn a_standalone_program_that_does_not_fit_keeps_its_hot_words_fast() {
    let source = |ballast: &str| {
        format!(
            "{ballast} variable v 3 v ! : rare 40 0 do v @ i * v +! loop ;
            : hot 0 30 0 do 30 0 do v @ i xor + loop loop v ! ;
            : go rare hot ballast v @ 15 and + c@ v @ 15 and = . ;"
        )
    };
    let program = |ballast: &str| Forth::on("searle").built_with(&source(ballast)).main("go");
    let bytes = least_crowding(program, 16384);
    assert_eq!(
        warnings(&program(&ballast(bytes))),
        ["`rare` is optimized for size, since the image does not fit otherwise"]
    );
    let mode = Mode::Standalone(Optimize::Speed);
    let printed = outcome(&Forth::on("searle"), &source(&ballast(bytes)), mode);
    assert_eq!(printed.unwrap(), "-1");
}

#[test]
fn lack_of_zero_page_affects_only_the_word_that_needs_it() {
    let fetches = String::from_iter((0..12).map(|index| format!("t {index} cells + @ ")));
    let source = format!(
        "create t :noname 12 0 do i , loop ; execute
        : crowded {fetches} 0 t ! {} ; : caller 0 9 0 do crowded + loop ;",
        "+ ".repeat(11)
    );
    let forth = Forth::on("eater").built_with(&source);
    assert_eq!(
        warnings(&forth),
        ["`crowded` is not optimized, since the system has too little zero page to lend"]
    );
    forth.check("caller .", "594");
}

#[test]
fn a_path_that_needs_more_cells_than_there_are_still_throws() {
    let source = ": op case 0 of 1+ endof 1 of over + endof endcase ; : last 0 ?do 5 loop op ;";
    for board in ["py65mon", "w65c265sxb-flash"] {
        let forth = Forth::on(board).built_with(source);
        forth.check("5 0 op .  5 1 ' op catch . 2drop", "6 -4");
        forth.check("5 0 0 last .  5 1 0 ' last catch . 2drop drop", "6 -4");
    }
}

#[test]
fn a_token_that_needs_the_dictionary_throws_if_it_is_run() {
    let source = ": gen evaluate ; : hi .\" hi\" ; create t ' hi , ' gen ,
        : go 2 0 do t i cells + @ catch . loop ;";
    let forth = Forth::py65mon().built_with(source).main("go");
    let warning = forth.target().built().unwrap().warnings[0].to_string();
    assert!(
        warning.contains("built.fs:1:7") && warning.contains("`gen`"),
        "{warning}"
    );
    assert_eq!(forth.typed(""), "hi0 -21 ");
}

#[test]
fn a_refusal_tells_of_the_smallest_image() {
    let words = (0..60).map(|it| format!(": w{it} v @ {it} + dup 3 lshift xor v ! ;\n"));
    let source = format!("variable v {} {}", String::from_iter(words), ballast(4096));
    let needed = |goal| {
        let forth = Forth::py65mon().built_with(&source).optimized(goal);
        match forth.build().err().unwrap().kind {
            Kind::DoesNotFit { needed } => needed,
            other => panic!("{other:?}"),
        }
    };
    assert!(needed(Optimize::Speed) <= needed(Optimize::Size));
    assert!(needed(Optimize::Size) < needed(Optimize::None));
}

#[test]
fn bytecode_stays_within_reach_in_a_large_rom() {
    let board = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/suite/gforth_programs/boards/roomy-65c02.toml"
    );
    let words = (0..300).map(|it| format!(": w{it} 0 {it} 0 ?do i xor i + loop ;\n"));
    let forth = Forth::on(board).built_with(&String::from_iter(words));
    assert!(forth.target().built().unwrap().image.extent().len() > 0x9000);
    forth.check(
        ": t 9 0 do i 3 = if leave then i . loop ; t w3 .",
        "0 1 2 2",
    );
}
