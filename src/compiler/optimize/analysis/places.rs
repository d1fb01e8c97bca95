//! From all that each access may touch, to the [`Place`] that the passes go by.

use std::collections::BTreeSet;

use foldhash::HashSet;

use crate::compiler::ir::{ObjectId, Origin};
use crate::compiler::ssa::Place;

/// What a value may point to.
#[derive(Clone, Default)]
pub struct Points {
    pub targets: BTreeSet<Origin>,
    /// It may be a number, and so the address of a device or of anything exposed.
    pub raw: bool,
}

/// How the program as a whole treats each target.
#[derive(Default)]
pub struct Usage {
    written: HashSet<Origin>,
    shared: HashSet<Origin>,
    in_handler: HashSet<Origin>,
}

impl Usage {
    pub fn add(&mut self, address: &Points, writes: bool, in_handler: bool) {
        let shared = address.raw || address.targets.len() > 1;
        for (set, applies) in [
            (&mut self.written, writes),
            (&mut self.shared, shared),
            (&mut self.in_handler, in_handler),
        ] {
            set.extend(address.targets.iter().filter(|_| applies));
        }
    }

    pub fn place(&self, address: &Points, exposed: &BTreeSet<Origin>) -> Place {
        let volatile = |origin: &Origin| match origin {
            Origin::Data(_) => {
                exposed.contains(origin)
                    || self.in_handler.contains(origin) && self.written.contains(origin)
            }
            _ => !matches!(origin, Origin::Table(_)) || self.written.contains(origin),
        };
        let only: Option<ObjectId> = match Vec::from_iter(&address.targets)[..] {
            [&Origin::Data(id)] => Some(id),
            _ => None,
        };
        if address.raw || address.targets.is_empty() || address.targets.iter().any(volatile) {
            Place::Volatile
        } else if !address
            .targets
            .iter()
            .any(|origin| self.written.contains(origin))
        {
            Place::ReadOnly(only)
        } else if let Some(id) = only {
            let shared = self.shared.contains(&Origin::Data(id));
            Place::Object { id, shared }
        } else {
            Place::Shared
        }
    }
}
