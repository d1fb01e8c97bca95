//! The members of the family.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Cpu {
    /// The documented opcodes only.
    #[serde(rename = "6502")]
    Nmos6502,
    /// WDC's W65C02S, with the bit instructions, `wai` and `stp`.
    #[serde(rename = "65c02")]
    W65c02,
    #[serde(rename = "65816")]
    W65816,
}

impl Cpu {
    pub const ALL: [Self; 3] = [Self::Nmos6502, Self::W65c02, Self::W65816];
}

impl fmt::Display for Cpu {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Nmos6502 => "6502",
            Self::W65c02 => "65c02",
            Self::W65816 => "65816",
        })
    }
}
