//! Arithmetic and memory words against Rust, at the edges.

use fastrand::Rng;

use super::rounds;
use crate::support::Forth;

const EDGES: [i16; 14] = [
    0, 1, -1, 2, 7, 15, 16, 127, 128, 255, 256, -256, 32767, -32768,
];

type Model = fn(i16, i16) -> Option<Vec<i16>>;

fn flag(flag: bool) -> Option<Vec<i16>> {
    Some(vec![-i16::from(flag)])
}

fn double(value: i32) -> Option<Vec<i16>> {
    Some(vec![value as i16, (value >> 16) as i16])
}

fn pair(low: i16, high: i16) -> i32 {
    i32::from(high) << 16 | i32::from(low as u16)
}

fn floored(a: i16, b: i16) -> Option<Vec<i16>> {
    let (quotient, remainder) = (a.checked_div(b)?, a % b);
    let adjust = i16::from(remainder != 0 && (remainder < 0) != (b < 0));
    Some(vec![remainder + b * adjust, quotient - adjust])
}

/// Each takes two cells. `None` marks what the standard leaves open.
const MODELS: &[(&str, Model)] = &[
    ("+", |a, b| Some(vec![a.wrapping_add(b)])),
    ("-", |a, b| Some(vec![a.wrapping_sub(b)])),
    ("*", |a, b| Some(vec![a.wrapping_mul(b)])),
    ("and", |a, b| Some(vec![a & b])),
    ("or", |a, b| Some(vec![a | b])),
    ("xor", |a, b| Some(vec![a ^ b])),
    ("lshift", |a, b| {
        Some(vec![
            (a as u16).checked_shl((b as u16).into()).unwrap_or(0) as i16
        ])
    }),
    ("rshift", |a, b| {
        Some(vec![
            (a as u16).checked_shr((b as u16).into()).unwrap_or(0) as i16
        ])
    }),
    ("=", |a, b| flag(a == b)),
    ("<", |a, b| flag(a < b)),
    (">", |a, b| flag(a > b)),
    ("u<", |a, b| flag((a as u16) < (b as u16))),
    ("drop abs", |a, _| Some(vec![a.wrapping_abs()])),
    ("over swap -3 */mod", |a, b| {
        let product = i32::from(a) * i32::from(b);
        Some(vec![
            a,
            (product % -3) as i16,
            i16::try_from(product / -3).ok()?,
        ])
    }),
    ("2dup swap d+", |a, b| {
        double(pair(a, b).wrapping_add(pair(b, a)))
    }),
    ("2dup swap dnegate d+ d2/", |a, b| {
        double(pair(a, b).wrapping_sub(pair(b, a)) >> 1)
    }),
    ("over m+ d2*", |a, b| {
        double(pair(a, b).wrapping_add(a.into()) << 1)
    }),
    ("2dup swap d<", |a, b| flag(pair(a, b) < pair(b, a))),
    ("2dup swap du<", |a, b| {
        flag((pair(a, b) as u32) < (pair(b, a) as u32))
    }),
    ("2dup <# #s #> 0. 2swap >number 2drop d- or", |_, _| {
        Some(vec![0])
    }),
    ("7 2 roll 0 roll 1 roll", |a, b| Some(vec![b, a, 7])),
    ("min", |a, b| Some(vec![a.min(b)])),
    ("max", |a, b| Some(vec![a.max(b)])),
    ("m*", |a, b| double(i32::from(a) * i32::from(b))),
    ("um*", |a, b| {
        double((u32::from(a as u16) * u32::from(b as u16)) as i32)
    }),
    (">r s>d r> sm/rem", |a, b| {
        Some(vec![a.checked_rem(b)?, a / b])
    }),
    (">r s>d r> fm/mod", floored),
    ("dup 1- swap um/mod", |a, b| {
        let divisor = u32::from(b as u16);
        let dividend = divisor.checked_sub(1)? << 16 | u32::from(a as u16);
        Some(vec![
            (dividend % divisor) as i16,
            (dividend / divisor) as i16,
        ])
    }),
    ("2dup /mod 2 pick * + nip =", |a, b| {
        a.checked_div(b).and(flag(true))
    }),
];

#[test]
fn arithmetic_agrees_with_rust() {
    for forth in Forth::machines() {
        for (seed, (code, model)) in
            rounds(1).flat_map(|seed| MODELS.iter().map(move |model| (seed, model)))
        {
            let mut rng = Rng::with_seed(seed);
            let mut pairs: Vec<(i16, i16)> =
                EDGES.iter().flat_map(|&a| EDGES.map(|b| (a, b))).collect();
            pairs.extend((0..30).map(|_| (rng.i16(..), rng.i16(..) >> rng.u8(..16))));
            let (mut source, mut expected) = (
                format!(": op {code} ;\n: show depth 0 do . loop cr ;\n"),
                String::new(),
            );
            for (index, (a, b)) in pairs.into_iter().enumerate() {
                let Some(results) = model(a, b) else { continue };
                // A literal operand takes other paths through an optimizer.
                source += &match index % 13 {
                    0 | 5 => format!("marker m : t {b} {code} ; {a} t show m\n"),
                    _ => format!("{a} {b} op show\n"),
                };
                expected.extend(
                    results
                        .iter()
                        .rev()
                        .map(|cell| format!("{cell} "))
                        .chain(["\n".into()]),
                );
            }
            forth.clone().with("double").check(&source, &expected);
        }
    }
}

/// Moves and fills within 700 bytes, at every alignment to a page, and prints a checksum.
#[test]
fn moves_and_fills_agree_with_rust() {
    const SIZE: usize = 700;
    const LENGTHS: [usize; 6] = [0, 1, 255, 256, 257, 300];
    for (forth, seed) in
        Forth::machines().flat_map(|forth| rounds(1).map(move |seed| (forth.clone(), seed)))
    {
        let mut rng = Rng::with_seed(seed);
        let mut memory: Vec<u8> = (0..SIZE).map(|at| (at * 7 + at / 256) as u8).collect();
        let mut source = format!(
            "create b {SIZE} allot : init {SIZE} 0 do i 7 * i 8 rshift + b i + c! loop ; init
             : sum 0 b {SIZE} + b do dup 2* + i c@ xor loop u. ; : m >r b + swap b + swap r> move ;\n"
        );
        let mut expected = String::new();
        for from in 0..256 {
            let length = LENGTHS[rng.usize(..LENGTHS.len())];
            let to = [from + 1, from.max(1) - 1, from, rng.usize(..400)][rng.usize(..4)];
            if from % 5 == 0 {
                let few = length.min(if from % 25 == 0 { 300 } else { 1 });
                source += &format!("b {to} + {few} {from} fill\n");
                memory[to..to + few].fill(from as u8);
            }
            source += &format!("{from} {to} {length} m\n");
            memory.copy_within(from..from + length, to);
            if from % 4 == 3 {
                let sum = memory
                    .iter()
                    .fold(0u16, |sum, &byte| sum.wrapping_mul(3) ^ u16::from(byte));
                expected += &format!("{sum} ");
                source += "sum init\n";
                memory = (0..SIZE).map(|at| (at * 7 + at / 256) as u8).collect();
            }
        }
        forth.check(&source, &expected);
    }
}
