use super::*;
use crate::asm::{Expr, Instruction, Placement, parse};
use crate::isa::{Disassembler, Mnemonic};
use crate::source::SourceFile;

const ROM: [RangeInclusive<u16>; 1] = [0x8000..=0xFFFF];

/// A section in a file of the same name, and in the group named by its first letter.
fn section(name: &str, placement: Placement, text: &str) -> Section {
    let file = SourceFile::new(name, text);
    let lines = parse(Cpu::W65c02, &file, 1..=u32::MAX, name, &mut |_| None).unwrap();
    Section {
        lines,
        placement,
        ..Section::new(name.into(), &name[..1])
    }
}

fn block(name: &str, placement: Placement, size: usize) -> Section {
    section(name, placement, &format!(".res {size}"))
}

fn addresses(sections: &[Section], regions: &[RangeInclusive<u16>]) -> Vec<u16> {
    let linked = link(Cpu::W65c02, sections, regions).unwrap();
    linked
        .sections
        .iter()
        .map(|section| section.address)
        .collect()
}

fn error(sections: &[Section], regions: &[RangeInclusive<u16>]) -> String {
    link(Cpu::W65c02, sections, regions)
        .unwrap_err()
        .to_string()
}

#[test]
fn later_sections_fill_the_gaps_that_earlier_ones_leave() {
    let sections = [
        block("big", Placement::Anywhere, 0x100),
        block("small", Placement::Anywhere, 0x10),
        block("page", Placement::Aligned(0x100), 0x20),
        block("fixed", Placement::At(0x8004), 4),
        block("head", Placement::First, 3),
        block("byte", Placement::Anywhere, 1),
        block("vectors", Placement::At(0xFFFA), 6),
    ];
    assert_eq!(
        addresses(&sections, &[0x8000..=0x817F, 0x9000..=0x90FF]),
        [0x9000, 0x8008, 0x8100, 0x8004, 0x8000, 0x8003, 0xFFFA]
    );
}

#[test]
fn overlapping_regions_are_used_once() {
    let sections = [
        block("a", Placement::Anywhere, 4),
        block("b", Placement::Anywhere, 4),
    ];
    assert_eq!(addresses(&sections, &[0..=3, 2..=7]), [0, 4]);
}

#[test]
fn a_rom_can_be_filled_to_its_last_byte() {
    let sections = [
        section("all", Placement::Anywhere, ".word end-all\nend:"),
        block("empty", Placement::Anywhere, 0),
    ];
    let linked = link(Cpu::W65c02, &sections, &[0xFFFE..=0xFFFF]).unwrap();
    assert_eq!(
        linked.segments,
        [Segment {
            address: 0xFFFE,
            bytes: vec![2, 0]
        }]
    );
}

#[test]
fn a_full_rom_is_reported_with_the_size_of_each_group() {
    let sections = [
        block("a1", Placement::Anywhere, 100),
        section("b1", Placement::Anywhere, "\njeq *+202\n.res 195"),
        block("a2", Placement::Anywhere, 20),
        block("outside", Placement::At(0xFFFA), 6),
    ];
    assert_eq!(
        error(&sections, &[0x8000..=0x80FF]),
        "b1:2:1: `b1` does not fit: the image needs 320 bytes and 256 are available\n     \
         200 bytes  b\n     120 bytes  a"
    );
    assert!(error(&sections, &[0..=190, 0x200..=0x2BE]).contains("no gap that it may go in"));
}

#[test]
fn clashes_are_reported() {
    let fixed = |name, address| block(name, Placement::At(address), 4);
    assert_eq!(
        error(&[fixed("a", 0x10), fixed("b", 0x13)], &ROM),
        "a:1:1: `a` at $0010-$0013 overlaps `b` at $0013-$0016"
    );
    assert!(error(&[fixed("a", 0xFFFD)], &ROM).ends_with("runs past $FFFF"));
    assert_eq!(
        error(
            &[fixed("a", 0), section("b", Placement::Anywhere, "nop\na:")],
            &ROM
        ),
        "b:2:1: `a` is defined twice\n  a:1:1: first defined here"
    );
}

#[test]
fn generated_code_is_checked_too() {
    let mut code = Section::new("code".into(), "");
    code.push(Instruction::wide_immediate(Mnemonic::Lda, 1.into()));
    assert_eq!(
        error(&[code], &ROM),
        "the 65c02 has no `lda` with a 16-bit immediate\n  in `code`"
    );
}

#[test]
fn a_jump_grows_exactly_when_it_must() {
    let size = |text: &str| {
        let sections = [section("s", Placement::Anywhere, text)];
        link(Cpu::W65c02, &sections, &ROM).unwrap().sections[0].size
    };
    assert_eq!(size("jeq @e\n.res 127\n@e:"), 129);
    assert_eq!(size("jeq @e\n.res 128\n@e:"), 133);
    assert_eq!(size(".res 126\njra s"), 128);
    assert_eq!(size(".res 127\njra s"), 130);
    // The second jump's growth pushes the first out of reach.
    assert_eq!(size("jeq @e\njne 0\n.res 125\n@e:"), 135);
}

#[test]
fn a_choice_takes_its_far_arm_only_when_out_of_range() {
    for (gap, expected) in [(253, &[1, 255][..]), (254, &[2, 1, 1])] {
        let (end, operand) = (Symbol::new("end"), Symbol::new("operand"));
        let distance = Expr::from(&end).minus(Expr::Here);
        let arm = |tag, item| vec![Item::Bytes(vec![tag]), Item::Label(operand.clone()), item];
        let mut code = Section::new("code".into(), "");
        code.push(Item::Choice {
            near: arm(1, Item::Byte(distance.clone().plus(1))),
            far: arm(2, Item::Word(distance.clone().plus(1))),
            range: 0..=255,
            distance,
        });
        code.push(Item::Bytes(vec![0; gap]));
        code.push(Item::Label(end));
        let linked = link(Cpu::Nmos6502, &[code], &ROM).unwrap();
        assert!(linked.segments[0].bytes.starts_with(expected));
        assert_eq!(linked.symbols["operand"], 0x8001);
        let sizes: Vec<_> = linked.lines.iter().map(|line| line.size).collect();
        assert_eq!(sizes, [expected.len(), gap, 0]);
    }
}

#[test]
fn every_jump_of_a_large_random_program_reaches_its_label() {
    const COUNT: usize = 3000;
    let mut random = fastrand::Rng::with_seed(2);
    let name = |index: usize| Symbol::new(format!("s{index}"));
    let mut targets = Vec::new();
    let mut sections = Vec::new();
    for index in 0..COUNT {
        let target = name((index + random.usize(..30)).saturating_sub(15) % COUNT);
        let condition = random
            .choice([None, Some(Mnemonic::Beq), Some(Mnemonic::Bcc)])
            .unwrap();
        let mut section = Section::new(name(index), "");
        section.push(Item::Jump {
            condition,
            target: (&target).into(),
        });
        section.push(Item::Bytes(vec![0; random.usize(..20)]));
        sections.push(section);
        targets.push(target);
    }
    let regions = [0x1000..=0x4FFF, 0x5100..=0xFFFF];
    let linked = link(Cpu::W65c02, &sections, &regions).unwrap();
    let image = crate::asm::Image::new(linked.segments.clone(), None);
    let jumps: Vec<_> = linked
        .lines
        .iter()
        .filter(|line| line.is_instruction)
        .collect();
    assert_eq!(jumps.len(), COUNT);
    for (line, target) in jumps.iter().zip(&targets) {
        let code: Vec<_> = (line.address..)
            .take(line.size)
            .map(|at| image.byte(at).unwrap())
            .collect();
        let last = Disassembler::new(Cpu::W65c02, &code, line.address.into())
            .last()
            .unwrap();
        assert_eq!(last.target(), Some(linked.symbols[target].into()));
    }
    assert!(
        [2, 3, 5]
            .iter()
            .all(|&size| jumps.iter().any(|line| line.size == size))
    );
    assert!(
        linked.segments[0].bytes.len() >= 0x4000 - 2,
        "the first region is left with a gap"
    );
}

const LOOP: &str = "@again: dex\n nop\n bne @again\n rts";

#[test]
fn a_movable_loop_gives_way_to_a_filler_at_the_end_of_a_page() {
    let sections = |placement| {
        [
            block("a", Placement::Anywhere, 0xFE),
            section("b", placement, LOOP),
            block("c", placement, 30),
            block("d", placement, 3),
            block("e", Placement::Anywhere, 1),
        ]
    };
    let (fixed, movable) = (sections(Placement::Anywhere), sections(Placement::Movable));
    assert_eq!(
        addresses(&fixed, &ROM)[1..],
        [0x80FE, 0x8103, 0x8121, 0x8124]
    );
    assert_eq!(
        addresses(&movable, &ROM)[1..],
        [0x8101, 0x8106, 0x80FE, 0x8124]
    );
    let wide = link(Cpu::W65816, &movable, &ROM).unwrap();
    assert_eq!(wide.sections[1].address, 0x80FE);
}

#[test]
fn a_table_moves_into_one_page() {
    let sections = [
        block("a", Placement::Anywhere, 0xF0),
        block("b", Placement::InOnePage, 0x20),
        block("c", Placement::Movable, 0x10),
    ];
    assert_eq!(addresses(&sections, &ROM)[1..], [0x8100, 0x80F0]);
}

#[test]
fn sections_that_need_each_other_near_move_as_one() {
    for (first, size) in [("bne c\n rts", 3), ("jne c\n rts", 3), ("nop", 1)] {
        let sections = [
            block("a", Placement::Anywhere, 0xFE - size),
            section("b", Placement::Movable, first),
            section("c", Placement::Movable, LOOP),
            block("d", Placement::Movable, 200),
        ];
        let [_, b, c, d] = addresses(&sections, &ROM)[..] else {
            panic!()
        };
        assert!(d < b && c == b + size as u16, "{first}");
    }
}

#[test]
fn a_branch_to_a_fixed_address_pins_its_section() {
    let sections = [
        block("a", Placement::Anywhere, 0xFC),
        section("b", Placement::Movable, &format!("beq $80F0\n{LOOP}")),
        block("c", Placement::Movable, 200),
    ];
    assert_eq!(addresses(&sections, &ROM)[1], 0x80FC);
}

#[test]
fn no_section_moves_across_a_hole() {
    let sections = [
        section("a", Placement::Movable, LOOP),
        block("b", Placement::Movable, 3),
    ];
    let regions = [0x80FE..=0x8102, 0x9000..=0x90FF];
    assert_eq!(addresses(&sections, &regions), [0x80FE, 0x9000]);
}
