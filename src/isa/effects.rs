//! What instructions do to the index registers and the CPU's stack.

use super::Mnemonic::{self, *};
use super::Mode;

impl Mnemonic {
    pub const fn writes_x(self) -> bool {
        matches!(self, Ldx | Tax | Tsx | Tyx | Inx | Dex | Plx) || self.writes_both()
    }

    pub const fn writes_y(self) -> bool {
        matches!(self, Ldy | Tay | Txy | Iny | Dey | Ply) || self.writes_both()
    }

    /// A block move steps both. The others may narrow them, which clears their high bytes.
    const fn writes_both(self) -> bool {
        matches!(self, Mvn | Mvp | Sep | Plp | Rti | Xce)
    }

    /// Whether it jumps or calls through a pointer in this mode.
    pub const fn jumps_indirectly(self, mode: Mode) -> bool {
        matches!(self, Jmp | Jml | Jsr) && !matches!(mode, Mode::Absolute | Mode::Long)
    }

    /// The most bytes that it pushes on any CPU, not counting interrupts such as `brk`.
    pub const fn most_pushed(self) -> usize {
        match self {
            Phb | Phk | Php => 1,
            Jsr | Pea | Pei | Per | Pha | Phd | Phx | Phy => 2,
            Jsl => 3,
            _ => 0,
        }
    }
}
