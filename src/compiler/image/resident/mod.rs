//! What the resident systems share. `subroutine` and `threaded` lay out their headers and code.

pub mod cold;
pub mod data;
pub mod inline;
pub mod reach;
pub mod vectors;
