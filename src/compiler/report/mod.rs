//! What a build tells people: the listing, the room used, the glossary and hints.

pub mod glossary;
pub mod hints;
pub mod listing;
mod usage;
