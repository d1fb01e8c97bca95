//! Davex's walk through nested directories.

use std::collections::VecDeque;

use super::DavexFault;
use super::memory_map::{CATALOG_BUFFER, LEVEL_LIMIT};
use super::texts::code;
use super::{Call, Outcome};
use crate::asm::format::prodos::Entry;
use crate::emulator::flag;
use crate::emulator::os::prodos::{Place, Status};

#[derive(Clone)]
enum Level {
    Pushed,
    Failed,
    Open(Place, VecDeque<Entry>),
}

#[derive(Clone, Default)]
pub struct Levels(Vec<Level>);

impl Call<'_> {
    pub fn push_level(&mut self) -> Outcome {
        if self.state.levels.0.len() == LEVEL_LIMIT {
            return Err(DavexFault::Aborted(code::TOO_MANY_LEVELS).into());
        }
        self.state.levels.0.push(Level::Pushed);
        Ok(())
    }

    pub fn open_directory(&mut self) -> Outcome {
        Ok(self.set_up_level(None)?.map_err(DavexFault::Aborted)?)
    }

    pub fn open_subdirectory(&mut self) -> Outcome {
        let outer = match self.state.levels.0.iter().nth_back(1) {
            Some(Level::Open(place, _)) => Some(place.clone()),
            _ => None,
        };
        let status = self.set_up_level(outer.as_ref())?;
        self.report(status);
        Ok(())
    }

    /// A partial path starts at `base`, or else at the prefix.
    fn set_up_level(&mut self, base: Option<&Place>) -> Outcome<Status> {
        let Some(Level::Pushed) = self.state.levels.0.pop() else {
            return Err(self.mistake("does not follow a call of xpush_level"));
        };
        let path = self.read_counted(self.ay())?;
        let volume = &self.state.prodos.volume;
        let opened = volume.find(&path, base).and_then(|place| {
            let entries = volume.list(&place)?;
            Ok(Level::Open(place, entries.into()))
        });
        let status = opened.as_ref().map(drop).map_err(|&code| code);
        self.state.levels.0.push(opened.unwrap_or(Level::Failed));
        Ok(status)
    }

    pub fn read_directory(&mut self) -> Outcome {
        let Some(Level::Open(_, entries)) = self.state.levels.0.last_mut() else {
            return Err(self.mistake("has no open directory to read"));
        };
        let entry = entries.pop_front();
        self.set_flag(flag::CARRY, entry.is_none());
        if let Some(entry) = entry {
            let mut bytes = entry.encode(0);
            bytes[1..16].make_ascii_lowercase();
            self.put(CATALOG_BUFFER, &bytes);
        }
        Ok(())
    }

    pub fn close_directory(&mut self) -> Outcome {
        let level = self.state.levels.0.pop();
        level
            .map(drop)
            .ok_or_else(|| self.mistake("has no directory level to close"))
    }
}
