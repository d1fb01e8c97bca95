//! Images through the stand-ins for the monitors, and through the real Mensch Monitor.

use forth65::asm::{Format, Image, Segment};
use forth65::board::Board;
use forth65::emulator::Machine;
use forth65::serial::upload::upload;
use forth65::serial::{self, Bench, Port};

use super::cable::Cable;
use super::term::send;
use crate::support::Forth;

const BOARDS: [&str; 3] = ["apple1", "w65c02sxb", "w65c265sxb"];

fn try_upload(cable: &mut Cable, board: &Board, image: &Image) -> Result<(), String> {
    cable.set_baud(serial::monitor_baud(board)).unwrap();
    upload(cable, board, image, &mut |_, _| {}).map_err(|error| error.to_string())
}

fn upload_forth_and_talk(cable: &mut Cable, name: &str) {
    let target = Forth::on(name).target();
    try_upload(cable, &target.board, target.image()).unwrap();
    cable.set_baud(serial::console_baud(&target.board)).unwrap();
    let (screen, error) = send(cable, "6 7 * .");
    assert!(screen.ends_with("6 7 * . 42  ok\n"), "{name}: {error:?}");
}

fn image_at(address: usize) -> Image {
    Image::new(vec![Segment::new(address, &[0xEA; 300]).unwrap()], None)
}

#[test]
fn each_monitor_loads_and_starts_the_forth_even_while_it_runs() {
    for name in BOARDS {
        let mut cable = Cable::to_monitor(&Board::load(name).unwrap());
        upload_forth_and_talk(&mut cable, name);
        send(&mut cable, ": left open");
        upload_forth_and_talk(&mut cable, name);
    }
}

#[test]
fn each_monitor_starts_a_standalone_program() {
    for name in BOARDS {
        let program = Forth::on(name).built_with(": go key . key drop ;");
        let target = program.main("go").target();
        let mut cable = Cable::to_monitor(&target.board);
        try_upload(&mut cable, &target.board, target.image()).unwrap();
        cable.settle();
        cable.set_baud(serial::console_baud(&target.board)).unwrap();
        assert_eq!(cable.paste("A"), "65 ", "{name}");
    }
}

#[test]
fn missing_ram_fails_the_verification() {
    for name in BOARDS {
        let board = Board::load(name).unwrap();
        let smaller = Board {
            ram: 0..=0x4FFF,
            ..board.clone()
        };
        let error = try_upload(&mut Cable::to_monitor(&smaller), &board, &image_at(0x4F00));
        let error = error.unwrap_err();
        assert!(error.contains("$5000") && error.contains("RAM"), "{error}");
    }
}

#[test]
fn an_image_for_rom_is_refused_before_anything_is_sent() {
    for name in BOARDS {
        let board = Board::load(name).unwrap();
        let mut cable = Cable::to_monitor(&board);
        let error = try_upload(&mut cable, &board, &image_at(0x9000)).unwrap_err();
        assert!(error.contains("$9000") && cable.console.output.is_empty());
    }
}

#[test]
fn a_monitor_that_falls_silent_is_reported() {
    for (name, cut_after) in BOARDS.into_iter().flat_map(|name| [(name, 0), (name, 40)]) {
        let board = Board::load(name).unwrap();
        let mut cable = Cable::to_monitor(&board);
        cable.cut_after = cut_after;
        let error = try_upload(&mut cable, &board, &image_at(0x5000)).unwrap_err();
        assert!(error.starts_with("no answer from"), "{name}: {error}");
    }
}

#[test]
fn a_wrong_baud_rate_is_named() {
    for name in ["apple1", "w65c265sxb"] {
        let board = Board::load(name).unwrap();
        let mut cable = Cable::to_monitor(&board);
        cable.set_baud(38_400).unwrap();
        let error = upload(&mut cable, &board, &image_at(0x5000), &mut |_, _| {}).unwrap_err();
        assert!(error.to_string().contains("baud rate"), "{error}");
    }
}

fn through_real_monitor(name: &str, rom: &Image) {
    let board = Board::load(name).unwrap();
    let bench = Bench::running(&board, Machine::new(&board, rom));
    let mut cable = Cable::new(&board, bench, serial::monitor_baud(&board));
    cable.settle();
    upload_forth_and_talk(&mut cable, name);
    assert_eq!(cable.faults(), 0);
}

fn read_file_named_in(variable: &str) -> Vec<u8> {
    std::fs::read(std::env::var_os(variable).expect(variable)).unwrap()
}

#[test]
#[ignore = "needs the Mensch Monitor's IROM2500.AD in MENSCH_MONITOR"]
fn the_real_mensch_monitor_takes_an_upload() {
    let rom = Format::S28.read(&read_file_named_in("MENSCH_MONITOR"));
    through_real_monitor("w65c265sxb", &Image::new(rom.unwrap().segments, None));
}

#[test]
#[ignore = "needs the 256 bytes of the Woz monitor in WOZ_MONITOR"]
fn the_real_woz_monitor_takes_an_upload() {
    let rom = Format::Raw.read(&read_file_named_in("WOZ_MONITOR"));
    through_real_monitor("apple1", &rom.unwrap());
}
