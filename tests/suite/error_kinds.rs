//! Each error has the kind that code goes by.

use forth65::source::Kind;

use crate::support::Forth;

fn kind_of(forth: Forth) -> Kind {
    forth.build().err().expect("the build fails").kind
}

#[test]
fn a_build_tells_what_kind_of_error_it_has() {
    let standalone = |source| Forth::on("searle").built_with(source).main("go");
    let undefined = Kind::UndefinedWord("dupe".into());
    assert_eq!(kind_of(standalone(": go dupe ;")), undefined);
    assert_eq!(kind_of(standalone("1 0 /")), Kind::Throw(-10));
    assert_eq!(kind_of(standalone(": go 0 0 evaluate ;")), Kind::Refused);
    assert_eq!(kind_of(standalone(": went ;")), Kind::Input);
    let too_much_data = "create a 30000 allot  create b 9000 allot  : go a c@ b c! ;";
    assert_eq!(kind_of(standalone(too_much_data)), Kind::RamFull);
    let too_much_code =
        Forth::on("searle").with("assembler,editor,file,locals,memory,search,string");
    assert!(matches!(kind_of(too_much_code), Kind::DoesNotFit { needed } if needed > 0x4000));
}

#[test]
fn a_run_tells_the_code_of_an_uncaught_exception() {
    let kind = |forth: &Forth, source| forth.run(source, "").error.unwrap().kind;
    let forth = Forth::py65mon();
    assert_eq!(kind(&forth, "77 throw"), Kind::Throw(77));
    assert_eq!(kind(&forth, "dupe"), Kind::UndefinedWord("dupe".into()));
    let program = forth.built_with(": go 77 throw ;").main("go");
    assert_eq!(kind(&program, ""), Kind::Throw(77));
}
