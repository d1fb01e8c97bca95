//! The names of instructions.

use std::fmt;

macro_rules! mnemonics {
    ($($name:ident)*) => {
        /// An instruction of any of the three CPUs, apart from its addressing mode.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Mnemonic { $($name),* }

        impl Mnemonic {
            /// In alphabetical order.
            pub const ALL: &[Self] = &[$(Self::$name),*];
            const NAMES: &[&str] = &[$(stringify!($name)),*];
        }
    };
}

mnemonics! {
    Adc And Asl Bbr0 Bbr1 Bbr2 Bbr3 Bbr4 Bbr5 Bbr6 Bbr7 Bbs0 Bbs1 Bbs2 Bbs3 Bbs4 Bbs5 Bbs6
    Bbs7 Bcc Bcs Beq Bit Bmi Bne Bpl Bra Brk Brl Bvc Bvs Clc Cld Cli Clv Cmp Cop Cpx Cpy Dec
    Dex Dey Eor Inc Inx Iny Jml Jmp Jsl Jsr Lda Ldx Ldy Lsr Mvn Mvp Nop Ora Pea Pei Per Pha
    Phb Phd Phk Php Phx Phy Pla Plb Pld Plp Plx Ply Rep Rmb0 Rmb1 Rmb2 Rmb3 Rmb4 Rmb5 Rmb6
    Rmb7 Rol Ror Rti Rtl Rts Sbc Sec Sed Sei Sep Smb0 Smb1 Smb2 Smb3 Smb4 Smb5 Smb6 Smb7 Sta
    Stp Stx Sty Stz Tax Tay Tcd Tcs Tdc Trb Tsb Tsc Tsx Txa Txs Txy Tya Tyx Wai Wdm Xba Xce
}

impl Mnemonic {
    /// Takes any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        fn folded(name: &str) -> impl Iterator<Item = u8> {
            name.bytes().map(|byte| byte.to_ascii_lowercase())
        }
        let found = Self::NAMES.binary_search_by(|known| folded(known).cmp(folded(name)));
        found.ok().map(|index| Self::ALL[index])
    }

    /// For a branch on a flag, the branch that is taken exactly when this one is not.
    pub const fn inverted(self) -> Option<Self> {
        Some(match self {
            Self::Bcc => Self::Bcs,
            Self::Bcs => Self::Bcc,
            Self::Beq => Self::Bne,
            Self::Bne => Self::Beq,
            Self::Bmi => Self::Bpl,
            Self::Bpl => Self::Bmi,
            Self::Bvc => Self::Bvs,
            Self::Bvs => Self::Bvc,
            _ => return None,
        })
    }
}

impl fmt::Display for Mnemonic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&Self::NAMES[*self as usize].to_ascii_lowercase())
    }
}
