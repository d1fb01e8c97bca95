//! Decimal-mode arithmetic, with each CPU's answer to digits above 9.

#[derive(Clone, Copy)]
pub struct Sum {
    pub value: u16,
    pub carry: bool,
    pub overflow: bool,
    /// The top bit before the top digit is corrected, which the NMOS 6502 leaves in N.
    pub raw_sign: bool,
}

#[cold]
pub fn add(left: u16, right: u16, mut carry: bool, digits: u32) -> Sum {
    let (mut value, mut overflow, mut raw_sign) = (0, false, false);
    for shift in (0..digits).map(|digit| 4 * digit) {
        let (left, right) = (left >> shift & 15, right >> shift & 15);
        let raw = left + right + u16::from(carry);
        overflow = (left ^ raw) & (right ^ raw) & 8 != 0;
        raw_sign = raw & 8 != 0;
        carry = raw > 9;
        value |= ((raw + 6 * u16::from(carry)) & 15) << shift;
    }
    Sum {
        value,
        carry,
        overflow,
        raw_sign,
    }
}

/// The difference on the NMOS 6502 and the 65816. C and V are those of a binary subtraction.
#[cold]
pub fn subtract(left: u16, right: u16, mut carry: bool, digits: u32) -> u16 {
    let mut value = 0;
    for shift in (0..digits).map(|digit| 4 * digit) {
        let raw = (left >> shift & 15).wrapping_sub((right >> shift & 15) + u16::from(!carry));
        carry = raw < 16;
        value |= (raw.wrapping_sub(6 * u16::from(!carry)) & 15) << shift;
    }
    value
}

/// The 65c02 corrects the whole byte, so the low digit's correction can borrow from the high one.
#[cold]
pub fn subtract_cmos(left: u8, right: u8, carry: bool) -> u8 {
    let borrows = |mask: u8| u16::from(left & mask) < u16::from(right & mask) + u16::from(!carry);
    let correction = 0x06 * u8::from(borrows(0x0F)) + 0x60 * u8::from(borrows(0xFF));
    let binary = left.wrapping_sub(right).wrapping_sub(u8::from(!carry));
    binary.wrapping_sub(correction)
}
