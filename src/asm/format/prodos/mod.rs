//! ProDOS volumes (`.po`): 512-byte blocks in order, with no header.

mod directory;
#[cfg(test)]
mod tests;
mod volume;

use super::{Image, binary, davex};
use crate::source::Diagnostic;
pub use directory::{
    BLOCK_SIZE, ENTRY_SIZE, Entry, Name, directory_blocks, directory_size, storage,
};
pub use volume::File;

pub const TEXT_TYPE: u8 = 0x04;

/// A volume that holds `image` as a Davex command, and `texts` (name, contents) beside it.
/// The names are kept as nearly as ProDOS allows, and the volume's gets `.DISK` after it.
pub fn command_volume(
    volume: &str,
    command: &str,
    image: &Image,
    texts: &[(String, Vec<u8>)],
) -> Result<Vec<u8>, Diagnostic> {
    let mut files = vec![File {
        name: Name::nearest(command),
        file_type: davex::FILE_TYPE,
        aux_type: davex::AUX_TYPE,
        contents: binary::write_raw(image),
    }];
    for (name, text) in texts {
        files.push(File {
            name: Name::nearest(name),
            file_type: TEXT_TYPE,
            aux_type: 0,
            contents: prodos_text(name, text)?,
        });
    }
    let stem = Name::nearest(volume);
    volume::write(&Name::nearest(&format!("{stem:.10}.DISK")), &files)
}

/// The first Davex command in the volume's top directory.
pub fn read_command(bytes: &[u8]) -> Result<Image, Diagnostic> {
    let command = volume::read_first(bytes, davex::FILE_TYPE);
    davex::read(&command.ok_or_else(|| Diagnostic::new("the volume holds no Davex command"))?)
}

/// ProDOS text has seven bits to a character, and CR after each line.
fn prodos_text(name: &str, text: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text);
    let mut converted = Vec::with_capacity(text.len());
    for (index, &byte) in text.iter().enumerate() {
        match byte {
            b'\n' if text[..index].ends_with(b"\r") => {}
            b'\n' => converted.push(b'\r'),
            1..=0x7F => converted.push(byte),
            _ => {
                let line = 1 + converted.iter().filter(|&&byte| byte == b'\r').count();
                return Err(Diagnostic::new(format!(
                    "{name}:{line}: ProDOS text is ASCII, and cannot hold the byte ${byte:02X}"
                )));
            }
        }
    }
    Ok(converted)
}
