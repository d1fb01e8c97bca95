//! The choices that one try at an image is made with.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::Request;
use super::economies::{Economy, Search};
use crate::board::Board;
use crate::board::platform::DataAfterCode;
use crate::compiler::ir::{ObjectId, Optimize};
use crate::compiler::stack::detail::Detail;
use crate::compiler::stack::recursion::Cares;
use crate::source::Diagnostic;

/// Where the data of a standalone program lies in a trial.
const TRIAL_DATA: RangeInclusive<u16> = 0x0400..=0xfeff;

pub struct Attempt {
    pub purpose: Purpose,
    pub layout: Layout,
    pub goal: Optimize,
    pub detail: Detail,
    /// What it gives up, so that the code fits.
    pub economies: Vec<Economy>,
    /// The search for the fewest of those, while that goes on.
    pub search: Option<Search>,
    /// What it gives up for lack of zero page.
    pub crowded: Vec<Economy>,
    pub cares: Cares,
    pub vetting: Vetting,
    /// The library's private names under which the user's drivers have words of their own.
    pub drivers_names: BTreeSet<String>,
}

/// The front end must know where data lies before there is any code. Where that depends on the
/// code, one attempt leads to the next.
pub enum Purpose {
    /// The data lies in the board's data space, and all the library's is there.
    Usual,
    /// That has filled the RAM, with this error. A trial shows what the library can do without.
    FindUnused(Diagnostic),
    /// The data is to follow the code. A trial shows how long that is, and what data it uses.
    Measure,
    /// The data follows the code that was measured. Addresses sway the choice of instructions and
    /// tokens, so the code can come out a little longer than before.
    FollowCode {
        /// What the library's data takes below and above the dictionary.
        library: Margins,
    },
    /// The layout is settled.
    Last,
}

/// It takes the optimizer to prove that a word which needs the dictionary is never run, or that a
/// return address comes back. So that `--opt none` refuses no more than the others do, a trial with
/// the optimizer vets the program.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vetting {
    NotYet,
    OnTrial,
    Passed,
}

#[derive(Clone, Copy, Default)]
pub struct Margins {
    pub low: usize,
    pub high: usize,
}

/// Where things lie: all that the front end needs to know of an attempt.
#[derive(Clone, PartialEq)]
pub struct Layout {
    pub data: RangeInclusive<u16>,
    /// The library's objects that take no room in `data`.
    pub left_out: Option<LeftOut>,
    /// Where the code lies, if not where the board has it.
    pub code: Option<RangeInclusive<u16>>,
    /// Where the user's data and the dictionary lie, if not after the library's data.
    pub dictionary: Option<RangeInclusive<u16>>,
    /// Whether a platform that is short of room adds the host's words.
    pub hosted: bool,
}

#[derive(Clone, PartialEq)]
pub struct LeftOut {
    pub objects: BTreeSet<ObjectId>,
    /// Where they get their addresses, which no code uses.
    pub area: RangeInclusive<u16>,
}

impl Attempt {
    pub fn first(request: &Request, detail: Detail) -> Self {
        let board = request.board;
        let (purpose, layout) = match (request.is_standalone(), data_after_code(request)) {
            (true, _) if board.data_follows_code() => (Purpose::Measure, Layout::trial()),
            (true, _) => (Purpose::Usual, Layout::at(board.data_space())),
            (false, Some(places)) => (Purpose::Measure, Layout::at(places.nowhere.clone())),
            (false, None) => {
                let layout = Layout {
                    hosted: request.hosted,
                    ..Layout::at(board.resident_data_space())
                };
                (Purpose::Usual, layout)
            }
        };
        Self::new(request, purpose, layout, detail)
    }

    /// Each layout starts with the goal that was asked for.
    pub fn new(request: &Request, purpose: Purpose, layout: Layout, detail: Detail) -> Self {
        let detail = match request.is_standalone() {
            true => detail,
            false => Detail::None,
        };
        Self {
            purpose,
            layout,
            goal: match detail {
                Detail::Stack => Optimize::None,
                _ => request.optimize,
            },
            detail,
            economies: Vec::new(),
            search: None,
            crowded: Vec::new(),
            cares: Cares::new(),
            vetting: Vetting::NotYet,
            drivers_names: BTreeSet::new(),
        }
    }
}

/// The platform's places, if the request is for a resident system whose data follows its code.
pub fn data_after_code(request: &Request) -> Option<&'static DataAfterCode> {
    let board = request.board;
    let places = board.platform.resident.data_after_code.as_ref();
    places.filter(|_| !request.is_standalone() && board.data_follows_code())
}

impl Layout {
    pub fn at(data: RangeInclusive<u16>) -> Self {
        Self {
            data,
            left_out: None,
            code: None,
            dictionary: None,
            hosted: false,
        }
    }

    /// Gives a standalone program all the RAM that it could want.
    pub fn trial() -> Self {
        Self::at(TRIAL_DATA)
    }

    /// For a standalone program, whose `unused` objects go to the larger part of what is left.
    pub fn without(data: RangeInclusive<u16>, unused: BTreeSet<ObjectId>) -> Self {
        let area = match *data.start() > u16::MAX - data.end() {
            true => 0x0300..=data.start() - 1,
            false => data.end().saturating_add(1)..=u16::MAX - 1,
        };
        let left_out = (!unused.is_empty()).then_some(LeftOut {
            objects: unused,
            area,
        });
        Self {
            left_out,
            ..Self::at(data)
        }
    }

    /// The board as this layout has it.
    pub fn board(&self, board: &Board) -> Board {
        let mut board = board.clone();
        if let Some(code) = &self.code {
            (board.load, board.holes) = (Some(code.clone()), Vec::new());
        }
        board
    }
}
