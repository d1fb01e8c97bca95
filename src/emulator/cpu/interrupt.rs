//! Where each interrupt finds its vector.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupt {
    Brk,
    Cop,
    /// With the source's number.
    Irq(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vectors {
    Standard,
    /// A vector for each source, from $FF80 in native mode and from $FFC0 in emulation mode.
    W65c265s,
}

impl Vectors {
    /// The source number of the IRQ pin.
    pub const IRQ_PIN: u8 = 15;

    pub fn address(self, interrupt: Interrupt, emulation: bool) -> u16 {
        use Interrupt::*;
        match (self, emulation, interrupt) {
            (Self::Standard, true, Cop) => 0xFFF4,
            (Self::Standard, true, Brk | Irq(_)) => 0xFFFE,
            (Self::Standard, false, Cop) => 0xFFE4,
            (Self::Standard, false, Brk) => 0xFFE6,
            (Self::Standard, false, Irq(_)) => 0xFFEE,
            (Self::W65c265s, true, Irq(source)) => 0xFFC0 + 2 * u16::from(source),
            (Self::W65c265s, true, _) => Self::Standard.address(interrupt, true),
            (Self::W65c265s, false, Irq(source)) => 0xFF80 + 2 * u16::from(source),
            (Self::W65c265s, false, Cop) => 0xFFB4,
            (Self::W65c265s, false, Brk) => 0xFFB6,
        }
    }
}
