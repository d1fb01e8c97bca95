//! Nothing of an image lies in a board's `holes`, and nothing that it runs touches them.

use forth65::compiler::Optimize;
use forth65::source::SourceFile;
use forth65::workbench::{self, NoKeys, Script, Session};

use super::porting::{CPUS, variant};
use crate::support::Forth;

const FILL: u8 = 0x5A;

/// It needs the data stack in memory, the return stack, the keyboard, a variable and `catch`.
const PROGRAM: &str = "
    variable total
    : fib ( n1 -- n2 )  dup 2 < if exit then  dup 1- recurse swap 2 - recurse + ;
    : add-up  key [char] 0 - dup >r 0 do i fib loop  r> 0 do total +! loop  total @ throw ;
    : go  ['] add-up catch . ;
    0 total !";

fn board(cpu: &str, place: &str, holes: &str) -> String {
    // Interrupts bring in the key ring.
    let irq = cpu != "65816" && place.starts_with("rom");
    format!(
        "cpu = \"{cpu}\"\nclock_hz = 1_000_000\n{place}\nholes = [{holes}]\n\
         modules = [\"core-ext\", \"exception\"]\n\
         [[devices]]\nchip = \"6551\"\naddress = 0x7F00\nirq = {irq}\n"
    )
}

fn assert_keeps_out(forth: &Forth, source: &str, case: &str) {
    let target = forth
        .build()
        .unwrap_or_else(|error| panic!("{case}: {error}"));
    let script = Script::of([SourceFile::new("test.fs", source)]);
    let mut session = Session::new(&target, script).unwrap();
    let addresses = || target.board.holes.iter().cloned().flatten();
    for address in addresses() {
        let mut segments = target.image().segments.iter();
        let is_loaded = segments.any(|it| it.range().contains(&address.into()));
        assert!(!is_loaded, "{case}: the image has ${address:04X}");
        // The host's own stores are not subject to the ban, but would show here.
        session.machine.poke(address, FILL);
        session.machine.set_open(address..=address, false);
    }
    session.receive(Some(b"9".into()));
    let (mut screen, limit) = (Vec::new(), Some(20_000_000));
    workbench::drive(
        &mut session,
        &mut NoKeys,
        &mut screen,
        limit,
        Session::advance,
    )
    .unwrap_or_else(|error| panic!("{case}: {error}"));
    assert_eq!(String::from_utf8_lossy(&screen), "54 ", "{case}");
    let changed = addresses().find(|&address| session.machine.peek(address) != FILL);
    assert_eq!(changed, None, "{case}");
}

fn check(cpu: &str, place: &str, holes: &str, resident: bool) {
    let folder = tempfile::tempdir().unwrap();
    let forth = variant(&folder, "holes.toml", &board(cpu, place, holes));
    let case = format!("{cpu}, {place}, holes {holes}");
    if resident {
        assert_keeps_out(&forth, &format!("{PROGRAM} go"), &case);
    }
    let program = forth.built_with(PROGRAM).main("go");
    assert_keeps_out(&program, "", &format!("{case}, standalone"));
}

const IN_ROM: &str = "rom = \"$8000-$FFFF\"\nram = \"$0000-$3FFF\"";

#[test]
fn what_can_move_keeps_out_of_the_holes() {
    let loaded = "load = \"$3000-$7DFF\"\nram = \"$0000-$7EFF\"";
    let shared = format!("{loaded}\nshares_ram = true");
    let holes = r#""$00-$03", "$80-$FF", "$0200-$07FF", "$0880-$0881""#;
    for cpu in CPUS {
        check(
            cpu,
            IN_ROM,
            &format!(r#"{holes}, "$3E00-$3FFF", "$B000-$B0FF""#),
            true,
        );
        check(cpu, IN_ROM, r#""$02FF-$02FF", "$3D00-$3D00""#, true);
        check(cpu, loaded, &format!(r#"{holes}, "$7D80-$7EFF""#), true);
        check(cpu, &shared, &format!(r#"{holes}, "$7D80-$7E7F""#), true);
    }
    check("65816", IN_ROM, r#""$0000-$02FF""#, true);
}

#[test]
fn data_that_follows_the_code_keeps_out_of_the_holes() {
    let everything = "load = \"$0200-$3FFF\"\nram = \"$0000-$3FFF\"";
    for cpu in CPUS {
        check(cpu, everything, r#""$0A00-$0FFF", "$3F00-$3FFF""#, false);
        // What lies outside `load` is too little for the data.
        let most = "load = \"$0800-$3FFF\"\nram = \"$0000-$3FFF\"";
        check(cpu, most, r#""$0200-$07EF""#, false);
    }
}

#[test]
fn the_return_stack_ends_above_a_hole_in_its_page() {
    let folder = tempfile::tempdir().unwrap();
    for cpu in ["6502", "65c02"] {
        check(cpu, IN_ROM, r#""$0100-$010F""#, true);
        check(cpu, IN_ROM, r#""$80-$014F""#, true);
        let halved = board(cpu, IN_ROM, r#""$0100-$017F""#);
        let forth = variant(&folder, "holes.toml", &halved);
        let runaway = ": down 1+ recurse 1- ;  0 ' down catch 59 + . drop";
        assert_keeps_out(&forth, runaway, cpu);

        let nested = (1..70).map(|n| format!(": w{n}  w{0} key emit w{0} ;\n", n - 1));
        let source = format!(": w0 key emit ;\n{}", nested.collect::<String>());
        let program = forth.built_with(&source).main("w69");
        let error = program.optimized(Optimize::None).build().err().unwrap();
        let error = error.to_string();
        assert!(error.contains(":5:1: the return stack may need"), "{error}");
    }
}

#[test]
fn a_hole_right_after_the_first_byte_is_named_as_the_trouble() {
    let folder = tempfile::tempdir().unwrap();
    let loaded = "load = \"$3000-$7DFF\"\nram = \"$0000-$7EFF\"";
    for (cpu, expected) in [
        ("65c02", "must come first, before any hole"),
        ("6502", ":5:1: the threaded system needs 8 KiB without"),
    ] {
        let text = board(cpu, loaded, r#""$3004-$301F""#);
        let error = variant(&folder, "holes.toml", &text).build().err().unwrap();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn a_hole_where_the_cpu_needs_its_stack_or_zero_page_is_refused_at_its_line() {
    let folder = tempfile::tempdir().unwrap();
    let error = |forth: Forth| forth.build().err().unwrap().to_string();
    let with = |cpu, holes| variant(&folder, "holes.toml", &board(cpu, IN_ROM, holes));
    for cpu in ["6502", "65c02"] {
        let forth = with(cpu, r#""$01C0-$01CF""#);
        for forth in [forth.clone(), forth.built_with(PROGRAM).main("go")] {
            let error = error(forth);
            assert!(error.contains(":5:1: `holes` overlaps $0180"), "{error}");
        }
        let error = error(with(cpu, r#""$10-$11""#));
        assert!(error.contains(":5:1: `holes` overlaps the zero"), "{error}");
    }
    let error = error(with("65816", r#""$0400-$3BFF""#));
    assert!(error.contains(":5:1: the RAM has no stretch"), "{error}");
}
