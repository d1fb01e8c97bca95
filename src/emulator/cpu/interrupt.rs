//! Where each interrupt finds its vector.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupt {
    Brk,
    Nmi,
    /// With the source's number.
    Irq(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vectors {
    Standard,
}

impl Vectors {
    /// The source number of the IRQ pin.
    pub const IRQ_PIN: u8 = 15;

    pub fn address(self, interrupt: Interrupt, _emulation: bool) -> u16 {
        match interrupt {
            Interrupt::Nmi => 0xFFFA,
            Interrupt::Brk | Interrupt::Irq(_) => 0xFFFE,
        }
    }
}
