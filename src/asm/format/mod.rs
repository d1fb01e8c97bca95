//! The files that images and labels are written to and read from.

mod binary;
pub mod davex;
mod image;
mod intel_hex;
pub mod labels;
pub mod prodos;
mod srecord;
#[cfg(test)]
mod tests;
mod text;
mod woz;

use serde::{Deserialize, Serialize};

use super::{Section, Symbol};
use crate::source::Diagnostic;
pub use image::{Image, Segment};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    /// Just the bytes. When read, the last of them lands at $FFFF.
    Raw,
    /// Intel HEX.
    Hex,
    /// Motorola S-records with 16-bit addresses.
    S19,
    /// Motorola S-records with 24-bit addresses.
    S28,
    /// What one would type into the Woz monitor to load and run the image.
    Woz,
    /// WDC's binary records. They have no start address.
    Wdc,
    /// The Neo6502's self-starting file.
    Neo,
    /// An external command of the Davex shell. Its header is part of the image.
    P8c,
    /// A ProDOS volume that holds a Davex command.
    Po,
}

/// What a program tells the system that starts it.
pub struct Command {
    pub entry: Symbol,
    pub title: String,
    pub arguments: Vec<Argument>,
}

/// Something that may follow a command's name.
#[derive(Clone, Copy)]
pub enum Argument {
    Path,
    Text,
    /// With its letter.
    Switch(u8),
}

impl Format {
    pub const ALL: [Self; 9] = [
        Self::Raw,
        Self::Hex,
        Self::S19,
        Self::S28,
        Self::Woz,
        Self::Wdc,
        Self::Neo,
        Self::P8c,
        Self::Po,
    ];

    /// The usual one comes first.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Raw => &["bin", "rom"],
            Self::Hex => &["hex", "ihx"],
            Self::S19 => &["s19", "srec"],
            Self::S28 => &["s28"],
            Self::Woz => &["woz", "mon"],
            Self::Wdc => &["wdc"],
            Self::Neo => &["neo"],
            Self::P8c => &["p8c"],
            Self::Po => &["po"],
        }
    }

    /// Takes an extension without its dot, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        let matches = |known: &&str| known.eq_ignore_ascii_case(extension);
        Self::ALL
            .into_iter()
            .find(|format| format.extensions().iter().any(matches))
    }

    /// The header of a format that has it loaded with the code.
    pub fn header(self, command: &Command) -> Option<Section> {
        matches!(self, Self::P8c | Self::Po).then(|| davex::command_header(command))
    }

    pub fn write(self, image: &Image) -> Vec<u8> {
        match self {
            Self::Raw | Self::P8c => binary::write_raw(image),
            Self::Hex => intel_hex::write(image).into(),
            Self::S19 => srecord::write(image, 2).into(),
            Self::S28 => srecord::write(image, 3).into(),
            Self::Woz => woz::write(image).into(),
            Self::Wdc => binary::write_wdc(image),
            Self::Neo => binary::write_neo(image),
            Self::Po => prodos::command_volume("forth", "forth", image, &[])
                .expect("any one image fits on a volume"),
        }
    }

    pub fn read(self, bytes: &[u8]) -> Result<Image, Diagnostic> {
        let image = match self {
            Self::Raw => binary::read_raw(bytes),
            Self::Hex => intel_hex::read(bytes),
            Self::S19 | Self::S28 => srecord::read(bytes),
            Self::Woz => woz::read(bytes),
            Self::Wdc => binary::read_wdc(bytes),
            Self::Neo => binary::read_neo(bytes),
            Self::P8c => davex::read(bytes),
            Self::Po => prodos::read_command(bytes),
        }?;
        match image.segments.is_empty() {
            true => Err(Diagnostic::new("the image holds no data")),
            false => Ok(image),
        }
    }
}
