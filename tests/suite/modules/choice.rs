//! Choosing modules, and finding out what they hold.

use forth65::compiler::{gather_glossary, library, report::glossary};

use super::assert_has;
use crate::command::Folder;
use crate::support::Forth;

#[test]
fn the_minimal_system_works_within_8_kib() {
    let forth = Forth::py65mon().minimal();
    forth.check(": sq dup * ;  7 sq .", "49");
    let size: usize = forth
        .target()
        .image()
        .segments
        .iter()
        .map(|part| part.bytes.len())
        .sum();
    assert!(size <= 8192, "{size} bytes");
}

#[test]
fn any_module_fits_once_assembler_and_editor_are_out() {
    let default = Forth::py65mon().target();
    let for_65c02 = |name: &String| {
        let mut entries = glossary::entries().into_iter();
        entries.any(|entry| &entry.module == name && entry.machines.contains(&"65c02".into()))
    };
    let modules = library::module_names().into_iter().filter(for_65c02);
    let others: Vec<_> = modules
        .filter(|name| !default.built().unwrap().modules.contains(name))
        .collect();
    assert!(others.len() >= 4, "{others:?}");
    for name in others {
        Forth::py65mon()
            .without("assembler,editor")
            .with(&name)
            .check("1 2 + .", "3");
    }
}

#[test]
fn an_image_that_does_not_fit_is_refused_with_each_modules_size() {
    let table = (0..150).map(|row| {
        format!(
            "{} ",
            (0..50)
                .map(|n| format!("{} , ", row * 50 + n))
                .collect::<String>()
        ) + "\n"
    });
    let error = Forth::py65mon()
        .built_with(&table.collect::<String>())
        .build()
        .err()
        .unwrap()
        .to_string();
    for part in ["does not fit", "bytes  assembler", "bytes  editor"] {
        assert_has(&error, part);
    }
}

#[test]
fn a_word_of_an_absent_module_names_the_option() {
    let forth = Forth::py65mon().minimal();
    for (word, module) in [
        ("allocate", "memory"),
        ("OPEN-FILE", "file"),
        ("d+", "double"),
        (".s", "tools"),
        ("-rot", "tali"),
        ("lda.#", "assembler"),
    ] {
        assert_has(
            &forth.error(word),
            &format!("`--with {module}` adds `{word}`"),
        );
    }
    assert_has(
        &Forth::py65mon().error("1 lda.#"),
        "assembler-wordlist >order",
    );
}

#[test]
fn the_glossary_is_not_stale() {
    assert!(
        glossary::write(&gather_glossary().unwrap()) == include_str!("../../../docs/glossary.md"),
        "run `target/debug/forth65 doc --generate > docs/glossary.md`"
    );
}

#[test]
fn a_module_that_the_cpu_cannot_have_says_so() {
    for module in ["optimizer", "tasks"] {
        let error = Forth::on("searle").with(module).build().err().unwrap();
        assert_has(&error.message, "needs a 65c02 or a 65816");
    }
}

#[test]
fn doc_prints_an_entry() {
    let entry = "allocate ( u -- addr ior )\n    Take u bytes from the heap.\n    Module: memory. Machines: 65c02, 65816";
    let doc = |word| Folder::with(&[]).call(&["doc", word]);
    assert_has(&doc("ALLOCATE").printed(), entry);
    assert_has(&doc("-rot").printed(), "-rot ( x1 x2 x3 -- x3 x1 x2 )");
    assert_has(&doc("alocate").failed(1), "did you mean `allocate`?");
    assert_has(&doc("lda.#").failed(1), "postfix-assembler.md");
}
