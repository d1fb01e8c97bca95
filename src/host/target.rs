//! An image, its board, and what is known of its insides.

use std::sync::Arc;

use crate::asm::Image;
use crate::board::Board;
use crate::compiler::{self, Built, Request};
use crate::source::Diagnostic;

pub struct Target {
    pub board: Board,
    origin: Origin,
}

enum Origin {
    Resident(Built),
    Standalone(Built),
    Foreign(Image),
}

impl Target {
    pub fn build(request: &Request) -> Result<Arc<Self>, Diagnostic> {
        let built = compiler::build(request)?;
        Ok(Arc::new(Self {
            board: request.board.clone(),
            origin: match request.main {
                Some(_) => Origin::Standalone(built),
                None => Origin::Resident(built),
            },
        }))
    }

    /// A ready image, which may be another system's.
    pub fn foreign(board: Board, image: Image) -> Arc<Self> {
        let origin = Origin::Foreign(image);
        Arc::new(Self { board, origin })
    }

    pub fn image(&self) -> &Image {
        match &self.origin {
            Origin::Resident(built) | Origin::Standalone(built) => &built.image,
            Origin::Foreign(image) => image,
        }
    }

    pub fn built(&self) -> Option<&Built> {
        match &self.origin {
            Origin::Resident(built) | Origin::Standalone(built) => Some(built),
            Origin::Foreign(_) => None,
        }
    }

    /// Whether it has the text interpreter.
    pub fn is_resident(&self) -> bool {
        matches!(self.origin, Origin::Resident(_))
    }

    /// The address of a library variable, or the value of a library constant.
    pub fn value(&self, name: &str) -> Option<u16> {
        Some(self.built()?.program.runtime_value(name)?.value)
    }

    /// The routine of the image that holds `address`.
    pub fn routine_at(&self, address: u16) -> Option<&str> {
        let mut sections = self.built()?.linked.sections.iter();
        let section = sections
            .find(|section| usize::from(address.wrapping_sub(section.address)) < section.size)?;
        Some(plain_name(section.name.as_str()))
    }
}

/// A word's name without what the compiler adds to make its symbols unique: `xt name#12`.
fn plain_name(symbol: &str) -> &str {
    let name = symbol.rsplit(' ').next().unwrap_or(symbol);
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    match name.rsplit_once('#') {
        Some(("", _)) | None => name,
        Some((stem, number)) if is_number(number) => stem,
        Some(_) => name,
    }
}
