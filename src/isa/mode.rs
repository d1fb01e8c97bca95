//! Addressing modes.

/// On the 65816, "zero page" stands for the direct page.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Mode {
    /// `rts`
    Implied,
    /// `asl a`
    Accumulator,
    /// `lda #$12`
    Immediate,
    /// `lda $12`
    ZeroPage,
    /// `lda $12,x`
    ZeroPageX,
    /// `ldx $12,y`
    ZeroPageY,
    /// `lda $1234`
    Absolute,
    /// `lda $1234,x`
    AbsoluteX,
    /// `lda $1234,y`
    AbsoluteY,
    /// `jmp ($1234)`
    Indirect,
    /// `lda ($12,x)`
    IndirectX,
    /// `lda ($12),y`
    IndirectY,
    /// `lda ($12)`
    ZeroPageIndirect,
    /// `jmp ($1234,x)`
    AbsoluteIndirectX,
    /// `bne target`
    Relative,
    /// `bbr0 $12,target`
    ZeroPageRelative,
    /// `brl target`
    RelativeLong,
    /// `lda $123456`
    Long,
    /// `lda $123456,x`
    LongX,
    /// `lda [$12]`
    IndirectLong,
    /// `lda [$12],y`
    IndirectLongY,
    /// `jml [$1234]`
    AbsoluteIndirectLong,
    /// `lda $12,s`
    StackRelative,
    /// `lda ($12,s),y`
    StackRelativeIndirectY,
    /// `mvn #source,#destination`; the two banks are encoded in the other order.
    BlockMove,
}

use Mode::*;

impl Mode {
    pub const COUNT: usize = BlockMove as usize + 1;

    /// The bytes after the opcode. A 16-bit immediate has one more.
    pub const fn operand_size(self) -> u8 {
        match self {
            Implied | Accumulator => 0,
            Immediate | ZeroPage | ZeroPageX | ZeroPageY | IndirectX | IndirectY => 1,
            ZeroPageIndirect | Relative | IndirectLong | IndirectLongY => 1,
            StackRelative | StackRelativeIndirectY => 1,
            Absolute | AbsoluteX | AbsoluteY | Indirect | AbsoluteIndirectX => 2,
            ZeroPageRelative | RelativeLong | AbsoluteIndirectLong | BlockMove => 2,
            Long | LongX => 3,
        }
    }

    /// Writes operands in this mode's notation. Few modes use the second.
    pub fn notation(self, first: &str, second: &str) -> String {
        match self {
            Implied => String::new(),
            Accumulator => "a".into(),
            Immediate => format!("#{first}"),
            ZeroPage | Absolute | Long | Relative | RelativeLong => first.into(),
            ZeroPageX | AbsoluteX | LongX => format!("{first},x"),
            ZeroPageY | AbsoluteY => format!("{first},y"),
            Indirect | ZeroPageIndirect => format!("({first})"),
            IndirectX | AbsoluteIndirectX => format!("({first},x)"),
            IndirectY => format!("({first}),y"),
            IndirectLong | AbsoluteIndirectLong => format!("[{first}]"),
            IndirectLongY => format!("[{first}],y"),
            StackRelative => format!("{first},s"),
            StackRelativeIndirectY => format!("({first},s),y"),
            ZeroPageRelative => format!("{first},{second}"),
            BlockMove => format!("#{first},#{second}"),
        }
    }
}
