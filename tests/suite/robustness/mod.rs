//! Files as people save them, bad input, and seeded random input.
//!
//! `FORTH65_ROUNDS=50 cargo test --release robustness` runs fifty times as much.

mod arithmetic;
mod files;
mod limits;
mod parsers;
mod random_lines;

fn rounds(usual: u64) -> std::ops::Range<u64> {
    let times = std::env::var("FORTH65_ROUNDS").map_or(1, |times| times.parse().unwrap());
    0..usual * times
}
