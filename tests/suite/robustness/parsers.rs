//! No damaged input makes a parser panic.

use std::collections::BTreeMap;

use fastrand::Rng;
use forth65::asm::format::{labels, prodos};
use forth65::asm::{self, Format, Image, Segment, Symbol};
use forth65::board::Board;
use forth65::compiler::{self, Request};
use forth65::isa::Cpu;
use forth65::source::SourceFile;

use super::rounds;

const EDGES: [&str; 14] = [
    "0",
    "-1",
    "65535",
    "65536",
    "$FFFF",
    "4294967296",
    "99999999999999999999",
    "-32768",
    "",
    "\"",
    "(",
    "é",
    "\n",
    "\0",
];

/// Changes, drops, repeats or replaces a few bytes or words.
fn damage(rng: &mut Rng, sample: &[u8]) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..rng.usize(1..4) {
        let at = rng.usize(..=bytes.len());
        let word_end = bytes[at..]
            .iter()
            .position(|byte| !byte.is_ascii_alphanumeric());
        let end = word_end.map_or(bytes.len(), |length| at + length);
        let from = rng.usize(..sample.len());
        let replacement = match rng.u8(..5) {
            0 => vec![rng.u8(..)],
            1 => sample[from..sample.len().min(from + rng.usize(..40))].to_vec(),
            2 if rng.u8(..4) == 0 => {
                bytes.truncate(at);
                continue;
            }
            _ => EDGES[rng.usize(..EDGES.len())].into(),
        };
        bytes.splice(at..end, replacement);
    }
    bytes
}

/// The sample must be accepted, and some of its damaged forms refused.
fn fuzz(count: u64, sample: &[u8], accepts: impl Fn(&[u8]) -> bool) {
    assert!(accepts(sample), "{}", String::from_utf8_lossy(sample));
    let refused = rounds(count).filter(|&seed| {
        let input = damage(&mut Rng::with_seed(seed), sample);
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| accepts(&input)));
        !outcome.unwrap_or_else(|_| panic!("seed {seed}:\n{}", String::from_utf8_lossy(&input)))
    });
    assert!(refused.count() > 0);
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

const FORTH: &str = r#"variable x 3 constant n create t ' dup , 2 cells allot
: arr create 0 do i , loop does> swap cells + @ ; n arr a  5 value v defer d ' . is d
: twice postpone dup postpone + ; immediate  s" 1 2 +" evaluate x !
[defined] a [if] : go 4 0 ?do i case 1 of ." one" endof 2 of leave endof endcase loop
  2 a twice to v begin v while v 1- to v repeat [ 1 2 lshift ] literal d c" x" count type ;
[else] 1 0 / [then]  ' go catch drop  t t 2 + 2 move 1. 2. d+ d.
"#;

#[test]
fn forth_source() {
    let board = Board::load("py65mon").unwrap();
    for main in [None, Some("go")] {
        fuzz(12, FORTH.as_bytes(), |bytes| {
            let files = [SourceFile::new("fuzz.fs", &text(bytes))];
            compiler::build(&Request {
                files: &files,
                main,
                ..Request::new(&board)
            })
            .is_ok()
        });
    }
}

#[test]
fn assembly() {
    let sample = "start: lda #<(data+2*3)\n@x: sta $10,x\n jne @x\n bra start\n jmp (data)\n\
                  lda (1<<2),y\ndata: .byte 1, \"ab\", 'c'\n .word start/2, -1\n .res 4\n";
    for cpu in [Cpu::W65c02, Cpu::W65816] {
        fuzz(1500, sample.as_bytes(), |bytes| {
            asm::assemble(cpu, 0xff00, &text(bytes)).is_ok()
        });
    }
}

#[test]
fn board_files() {
    for name in Board::bundled_names() {
        let sample = Board::load(&name).unwrap().source.text().to_owned();
        fuzz(150, sample.as_bytes(), |bytes| {
            Board::parse(&SourceFile::new("fuzz.toml", &text(bytes))).is_ok_and(|board| {
                let image = board.image(Vec::new(), 0x8000);
                let mut machine = forth65::emulator::Machine::new(&board, &image);
                machine.run(&mut forth65::emulator::BufferedConsole::default(), 100);
                (board.code_regions(), board.data_space(), board.constants())
                    .1
                    .len()
                    < 0x1_0000
            })
        });
    }
}

#[test]
fn images_and_labels() {
    let image = Image::new(vec![Segment::new(0x8000, &[7; 70]).unwrap()], Some(0x8000));
    for format in Format::ALL {
        let sample = format.write(&image);
        for seed in rounds(if sample.len() > 4096 { 10 } else { 500 }) {
            if let Ok(image) = format.read(&damage(&mut Rng::with_seed(seed), &sample)) {
                assert!(
                    image
                        .segments
                        .iter()
                        .all(|segment| segment.range().end <= 0x1_0000)
                );
            }
        }
    }
    let symbols = BTreeMap::from([(Symbol::new("<#"), 0x1234), (Symbol::new("xt s\""), 0xffff)]);
    fuzz(500, labels::write(&symbols).as_bytes(), |bytes| {
        labels::read(bytes).is_ok()
    });
}

#[test]
fn prodos_names() {
    fuzz(500, b"MY.FILE2", |bytes| {
        let nearest = prodos::Name::nearest(&text(bytes));
        assert!(prodos::Name::new(nearest.as_str()).is_some());
        prodos::Name::new(&text(bytes)).is_some()
    });
}
