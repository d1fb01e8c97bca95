//! The direct-threaded machine, with and without Davex.

use forth65::board::Board;
use forth65::compiler::ir::Primitive;

use crate::support::Forth;

fn machines() -> [Forth; 2] {
    [Forth::on("davex"), Forth::on("apple1")]
}

fn check(source: &str, expected: &str) {
    machines()
        .iter()
        .for_each(|forth| forth.check(source, expected));
}

#[test]
fn a_thread_is_xts_and_fast_literals() {
    let source = ": t 255 dup 256 ; ' t c@ . ' t >body dup @ . cell+ dup @ ' dup = . 4 + @ .";
    check(source, "32 255 -1 256");
    check(": t [ 7 , ' 1+ , ] ; t .", "8");
}

#[test]
fn a_header_is_link_flags_and_name() {
    let source = "here : a ; here : Bc ; immediate
        2dup @ = . dup 2 + c@ . dup 3 + 2 type 5 + ' bc = . 2 + c@ .";
    check(source, "-1 194 BC-1 129");
}

#[test]
fn long_names_are_told_apart() {
    let source = ": abcdefghijklmnopq 2 ; : abcdefghijklmnop 1 ; : abcdefghijklmnopqr 3 ;
        abcdefghijklmnop . abcdefghijklmnopq . abcdefghijklmnopqr .";
    Forth::on("apple1").check(source, "1 2 3");
    Forth::on("davex-roomy").check(source, "1 2 3");
}

#[test]
fn threads_and_machine_code_mix() {
    // inc lows,x, then on with the thread by `jmp next`; `align` is such a jump.
    let increment = "$FE c, lows , $4C c, ' align ,";
    check(
        &format!("here {increment} constant bump : t [ bump , ] 2* ; 1 t ."),
        "4",
    );
    // The same, then `jsr enter` and a thread; both are copied from an empty definition.
    let source = ": t ; here $FE c, lows , $20 c, ' t 1+ @ , ' 2* , ' t >body @ ,";
    check(&format!("{source} 1 swap execute ."), "4");
}

#[test]
fn assembly_is_a_subroutine_that_may_use_y() {
    let source = "asm bump\n ldy #9\n inc lows,x\n rts\n end-asm\n: twice bump bump ;";
    for forth in machines() {
        forth
            .built_with(source)
            .check(": t bump 5 ; 1 twice t . .", "5 4");
    }
    let typed = "code bump 9 ldy.# lows inc.x end-code : t bump 5 ; 1 t . .
        : counter create , ;code lows inc.x end-code 0 counter c c ' c >body - .";
    Forth::on("davex-roomy")
        .with("assembler")
        .check(typed, "5 2 1");
}

#[test]
fn a_thread_may_run_straight_for_many_pages() {
    let lines = "1+ 300 + 2dup < drop\n".repeat(90);
    check(&format!(": t\n{lines}; 0 0 t ."), "27090");
    for padding in 58..68 {
        let lines = "1+\n".repeat(padding);
        let source = format!(": t\n{lines} dup 0= if 0 then s\" ab\" type ; 0 t .");
        check(&source, &format!("ab{padding}"));
    }
}

#[test]
fn the_stack_holds_128_cells() {
    let source = ": t 0 ?do i loop ; : sum 1 do + loop ; : u 126 t 0 0 + + 126 sum ; u .";
    check(source, "7875");
    check(": t 0 do 0 loop ; : u 127 t 0 0 ; ' u catch .", "-3");
}

#[test]
fn every_primitive_throws_when_it_is_one_cell_short() {
    let unary =
        "dup drop ?dup 1+ 1- 2* 2/ cell+ abs negate invert 0= 0< @ c@ execute emit s>d 2@ count";
    let binary = "swap over nip tuck min max 2dup 2drop + - * and or xor lshift rshift = <> < > u< u> um* ! c! +!";
    let ternary = "rot um/mod sm/rem fm/mod move fill 2!";
    for (words, given) in [(unary, ""), (binary, "pad"), (ternary, "pad 1")] {
        for word in words.split(' ') {
            check(&format!(": t {given} {word} 0 0 0 ; ' t catch ."), "-4");
        }
    }
    for body in [
        "if then",
        "0= if then",
        "1 = if then",
        ">r r>",
        "1 do loop",
        "9 0 do +loop",
    ] {
        check(&format!(": t {body} 0 0 0 ; ' t catch ."), "-4");
    }
}

#[test]
fn the_primitives_agree_with_the_cross_compiler() {
    let mut random = fastrand::Rng::with_seed(6502);
    let mut value = || match random.u8(..3) {
        0 => random
            .choice([0, 1, 15, 16, 255, 256, 0x7FFF, 0x8000, 0xFFFF])
            .unwrap(),
        _ => random.u16(..) >> random.u8(..16),
    };
    let (mut source, mut expected) = (String::new(), String::new());
    let mut add = |words: String, results: &[u32]| {
        source += &format!("{words} {}\n", "u. ".repeat(results.len()));
        expected.extend(results.iter().map(|result| format!("{} ", *result as u16)));
    };
    for _ in 0..25 {
        let (a, b, c) = (value(), value(), value());
        for (name, primitive) in Primitive::ALL {
            if let Some(result) = primitive.apply(a, b) {
                add(format!("{a} {b} {name}"), &[result.into()]);
            }
        }
        let product = u32::from(a) * u32::from(b);
        add(format!("{a} {b} um*"), &[product >> 16, product]);
        if b < c {
            let (dividend, divisor) = (u32::from(b) << 16 | u32::from(a), u32::from(c));
            add(
                format!("{a} {b} {c} um/mod"),
                &[dividend / divisor, dividend % divisor],
            );
        }
    }
    Forth::on("apple1").check(&source, &expected);
}

#[test]
fn a_divisor_of_one_byte_gives_the_same_results() {
    let mut random = fastrand::Rng::with_seed(8);
    let (mut source, mut expected) = (String::new(), String::new());
    for divisor in [1, 2, 3, 10, 127, 128, 129, 254, 255, 256] {
        let limit = divisor << 16;
        for dividend in [0, limit - 1, random.u32(..limit), random.u32(..limit)] {
            source += &format!("{dividend}. {divisor} um/mod u. u.\n");
            expected += &format!("{} {} ", dividend / divisor, dividend % divisor);
        }
    }
    check(&source, &expected);
}

#[test]
fn pairs_and_counts_cross_pages() {
    let source = "here 300 allot 255 or constant a  $1234 $5678 a 2!
        hex a @ . a 2 + @ . a 2@ . . a count . a - .";
    check(source, "5678 1234 5678 1234 78 1");
    check(": t 127 0 do 0 loop pad 2@ ; ' t catch .", "-3");
}

#[test]
fn signed_division_is_exact_or_throws() {
    let divisors = [1, -1, 2, -2, 7, -7, 32767, -32768];
    let quotients: [i64; 8] = [0, 1, -1, 32767, 32768, -32768, -32769, -65535];
    let mut source = ": try catch if drop 2drop .\" no \" else . . then ;\n".to_owned();
    let mut expected = String::new();
    for (divisor, quotient) in divisors
        .into_iter()
        .flat_map(|it| quotients.map(|q| (it, q)))
    {
        for dividend in [-1, 0, 1].map(|more| quotient * divisor + more) {
            let floored = (dividend as f64 / divisor as f64).floor() as i64;
            for (word, quotient) in [("sm/rem", dividend / divisor), ("fm/mod", floored)] {
                source += &format!("{dividend}. {divisor} ' {word} try\n");
                expected += &match i16::try_from(quotient) {
                    Ok(_) => format!("{quotient} {} ", dividend - quotient * divisor),
                    Err(_) => "no ".into(),
                };
            }
        }
    }
    Forth::on("davex").check(&source, &expected);
}

#[test]
fn a_word_may_drop_its_return_address_and_runaway_recursion_is_caught() {
    check(
        ": skip r> drop ; : t 1 skip 2 ; t . skip ' skip catch .",
        "1 0",
    );
    Forth::on("apple1").check(": t recurse ; ' t catch .", "-5");
}

#[test]
fn quit_on_a_full_stack_leaves_a_prompt() {
    for depth in 116..128 {
        let keys = format!(": t {depth} 0 do 0 loop quit ; t\nabort\n6 7 * .\n");
        assert!(
            Forth::on("davex").typed(&keys).ends_with("42  OK\n"),
            "{depth}"
        );
    }
}

#[test]
fn an_interrupt_handler_leaves_the_program_undisturbed() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("nmos.toml");
    let eater = Board::load("eater").unwrap();
    std::fs::write(&path, eater.source.text().replace("\"65c02\"", "\"6502\"")).unwrap();
    let source = "variable n  : tick 2 0 do 100 7 mod drop loop 1 n +! ;
        : work 0 200 0 do i i um* 7 um/mod + + loop ;
        work ' tick 9973 every work 0 on-tick = . n @ 5 > .";
    let forth = Forth::on(path.to_str().unwrap()).with("interrupts");
    forth.check(source, "-1 -1");
}

#[test]
fn see_lists_a_thread_and_synonym_names_the_same_word() {
    let forth = Forth::on("apple1");
    let listing = forth.output(": t 300 if s\" ab\" then 7 ; see t");
    let rows = listing
        .lines()
        .skip(2)
        .map(|row| row.split(' ').nth(1).unwrap());
    let expected = ["300", "0branch", "\"ab\"", "COUNT", "7", "exit"];
    assert_eq!(rows.collect::<Vec<_>>(), expected);
    forth.check(
        "1 value v synonym w v 2 to w v . here : a ; forget a here = .",
        "2 -1",
    );
}
