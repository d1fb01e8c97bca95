use super::extended_systems;
use crate::command::Folder;

#[test]
fn structures_give_offsets_and_a_size() {
    let source = "begin-structure item  cfield: kind  field: weight  5 +field name  end-structure
        item . 100 kind . 100 weight . 100 name .";
    extended_systems().for_each(|forth| forth.check(source, "8 100 101 103"));
}

#[test]
fn ekey_decodes_escape_sequences() {
    let source = "ekey ekey>char . .  ekey k-up = .  ekey k-f1 = .  ekey k-f12 = .
        ekey k-left k-ctrl-mask or = .  ekey ekey>fkey . k-delete = .  ekey . ekey .";
    for forth in extended_systems() {
        let run = forth.run(source, "a\x1b[A\x1bOP\x1b[24~\x1b[1;5D\x1b[3~\x1bx");
        assert_eq!(
            run.output, "-1 97 -1 -1 -1 -1 -1 -1 27 120 ",
            "{}",
            forth.board
        );
    }
}

#[test]
fn ms_waits_within_a_twentieth() {
    for forth in extended_systems() {
        let cycles = |source| forth.run(source, "").session.machine.cycles() as f64;
        let waited = cycles("700 ms") - cycles("200 ms");
        let ratio = waited / (f64::from(forth.target().board.clock_hz) / 2.0);
        assert!((0.95..1.05).contains(&ratio), "{}: {ratio}", forth.board);
    }
}

#[test]
fn a_board_without_a_clock_stays_in_1970() {
    extended_systems().for_each(|forth| forth.check("time&date . . . . . .", "1970 1 1 0 0 0"));
}

#[test]
fn the_emulators_clock_is_the_hosts() {
    let now = || std::time::UNIX_EPOCH.elapsed().unwrap().as_secs();
    let before = now();
    let shown = Folder::with(&[]).call(&[
        "run",
        "--minimal",
        "--with=facility",
        "-e",
        "time&date . . . . . .",
    ]);
    let fields: Vec<u64> = shown
        .printed()
        .split_whitespace()
        .map(|field| field.parse().unwrap())
        .collect();
    let [year, month, day, hour, minute, second] = fields[..].try_into().unwrap();
    let lengths = [
        31,
        28 + u64::from(year % 4 == 0),
        31,
        30,
        31,
        30,
        31,
        31,
        30,
        31,
        30,
    ];
    let in_months: u64 = lengths[..month as usize - 1].iter().sum();
    let days = (year - 1970) * 365 + (year - 1969) / 4 + in_months + day - 1;
    let seconds = ((days * 24 + hour) * 60 + minute) * 60 + second;
    assert!((before..=now()).contains(&seconds), "{fields:?}");
}
