use super::{assert_has, extended_systems};
use crate::support::Forth;

const PROGRAMS: &str = "
: order {: a b | c -- x :} a b - to c  c . b . a . ;
: reversed locals| a b | a . b . ;
: fib {: n :} n 2 < if n exit then  n 1- recurse n 2 - recurse + ;
: early {: n :} 9 0 do  i n = if i n * unloop exit then  loop -1 ;
: thrower {: x y :} 99 to x  y throw ;
: between 1 5 ['] thrower catch nip nip ;
: survivor {: p q :} between . p . q . ;
: maker {: n :} create n , does> {: k body :} body @ k * ;  6 maker sixfold
: later {: a :} a 1+ {: b :} a b * ;
: shadow {: dup :} dup dup + ;
: go  7 2 order  1 2 reversed  12 fib .  4 early .  3 4 survivor  7 sixfold .  4 later .  4 shadow . ;
";
const RESULTS: &str = "5 2 7 2 1 144 16 5 3 4 42 20 8";

#[test]
fn locals_mean_the_same_typed_built_in_and_run_at_build_time() {
    for forth in extended_systems() {
        forth.check(&format!("{PROGRAMS} go"), RESULTS);
        forth.check(&format!("0 nc-limit ! {PROGRAMS} go"), RESULTS);
        let built = forth.built_with(&format!("{PROGRAMS} go"));
        built.check("go", RESULTS);
        let printed = built.target().built().unwrap().output.clone();
        assert_eq!(String::from_utf8(printed).unwrap().trim_end(), RESULTS);
    }
}

#[test]
fn misuse_is_an_error_that_leaves_no_local_behind() {
    let errors = [
        (
            ": t {: a b c d e f g h i j k l m n o p q :} ;",
            "too many locals",
        ),
        (": t if {: a :} then ;", "unbalanced"),
        (": t {: a :} [ a ] ;", "compile-only"),
        (": t {: a :} ; : u a ;", "undefined word `a`"),
        (": t {: a :} a ; t", "underflow"),
    ];
    for forth in extended_systems() {
        for (source, message) in errors {
            assert_has(&forth.error(source), message);
        }
        assert_has(
            &forth.typed(": t {: dup :} frob\n: u 3 dup + . ; u\n"),
            "6  ok",
        );
    }
}

#[test]
fn each_task_has_its_own_locals() {
    let source = ": spell {: letter :} 3 0 do  letter emit  letter 1+ to letter  loop ;
        task other  :noname 'x' spell ; other start-task  'a' spell";
    let forth = Forth::py65mon()
        .without("assembler,editor")
        .with("locals,tasks");
    forth.check(source, "axbycz");
}

#[test]
fn a_loop_over_locals_is_about_as_fast_as_one_on_the_stack() {
    for forth in extended_systems() {
        let cycles = |body: &str| {
            let run = |turns| forth.run(&format!(": t {body} ;  {turns} t drop"), "");
            run(20000).session.machine.cycles() - run(10000).session.machine.cycles()
        };
        let with_locals = cycles("{: n | sum :} n 0 do sum i + to sum loop sum");
        let on_stack = cycles("0 swap 0 do i + loop");
        assert!(with_locals * 2 < on_stack * 3, "{with_locals} {on_stack}");
    }
}
