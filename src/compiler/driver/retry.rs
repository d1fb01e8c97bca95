//! What follows an attempt: the image, the error, or another attempt.
//!
//! | Outcome | Next |
//! |---|---|
//! | A driver of the user's defines a private name of the library's | That name as the driver's own |
//! | A trial has measured the code | The data after it, until the code grows no more |
//! | Zero page has no room for some built-in words | Those words as plain calls |
//! | The code does not fit | A goal that gives smaller code |
//! | A standalone program's RAM is full | A trial, then the library's unused data left out |
//! | It is still full, and the image is loaded into RAM | The data after the code |
//! | None of these helps | Less detail for the profiler and the debugger |

use std::collections::BTreeMap;

use super::Request;
use super::attempt::{self, Attempt, Layout, LeftOut, Margins, Purpose};
use super::read::Source;
use crate::board::platform::DataAfterCode;
use crate::compiler::image::threaded::start_up::unused_objects;
use crate::compiler::image::{Built, Setback};
use crate::compiler::ir::Known;
use crate::compiler::ir::Optimize;
use crate::compiler::stack::detail::Detail;
use crate::isa::Cpu;
use crate::source::{Diagnostic, Kind};

pub enum Next {
    Try(Attempt),
    Finish(Box<Result<Built, Diagnostic>>),
}

/// `source` is `None` if the attempt has failed in the front end.
pub fn after(
    request: &Request,
    attempt: Attempt,
    source: Option<&Source>,
    outcome: Result<Built, Setback>,
) -> Next {
    let drivers_names = attempt.drivers_names.clone();
    let mut next = match outcome {
        Ok(built) => after_success(request, attempt, built)
            .unwrap_or_else(|error| Next::Finish(Err(error).into())),
        Err(setback) => after_failure(request, attempt, source, setback),
    };
    if let Next::Try(attempt) = &mut next {
        attempt.drivers_names.extend(drivers_names);
    }
    next
}

/// Whether the system calls a driver's word of this name, which therefore cannot be set apart.
fn is_called_by_system(request: &Request, name: &str) -> bool {
    let mut drivers = request.board.own_drivers.iter();
    drivers.any(|driver| driver.words().contains(&name))
}

fn after_success(request: &Request, attempt: Attempt, built: Built) -> Result<Next, Diagnostic> {
    let (board, code_end) = (request.board, built.image.extent().end);
    let after_code = board.space_after(code_end);
    let data_start = usize::from(*attempt.layout.data.start());
    let (purpose, layout) = match (attempt.purpose, attempt::data_after_code(request)) {
        (Purpose::FindUnused(_), _) => {
            let unused = built.unused_library_objects();
            (Purpose::Last, Layout::without(board.data_space(), unused))
        }
        (Purpose::Measure, None) => {
            let layout = Layout::without(after_code, built.unused_library_objects());
            let library = Margins::default();
            (Purpose::FollowCode { library }, layout)
        }
        (Purpose::Measure, Some(places)) => resident_data_after_code(request, &built, places)?,
        (purpose @ Purpose::FollowCode { .. }, places) if code_end > data_start => {
            let left_out = attempt.layout.left_out;
            let layout = match (places, left_out) {
                (None, Some(left_out)) => Layout::without(after_code, left_out.objects),
                (_, left_out) => Layout {
                    left_out,
                    ..Layout::at(after_code)
                },
            };
            (purpose, layout)
        }
        (Purpose::FollowCode { library }, Some(places)) if request.hosted => {
            let last = attempt.layout.data.end();
            let layout = Layout {
                code: Some(places.hosted_code.clone()),
                dictionary: Some((data_start + library.low) as u16..=last - library.high as u16),
                hosted: true,
                ..Layout::at(places.hosted_data.clone())
            };
            (Purpose::Last, layout)
        }
        (Purpose::Usual | Purpose::FollowCode { .. } | Purpose::Last, _) => {
            return Ok(Next::Finish(Ok(built).into()));
        }
    };
    let next = Attempt::new(request, purpose, layout, attempt.detail);
    Ok(Next::Try(next))
}

fn after_failure(
    request: &Request,
    mut attempt: Attempt,
    source: Option<&Source>,
    setback: Setback,
) -> Next {
    let error = setback.error;
    if let Kind::NameClash(name) = &error.kind
        && !is_called_by_system(request, name)
        && attempt.drivers_names.insert(name.clone())
    {
        return Next::Try(attempt);
    }
    if error.kind == Kind::NoRoomInZeroPage && !setback.too_demanding.is_empty() {
        attempt.plain.extend(setback.too_demanding);
        return Next::Try(attempt);
    }
    if let Some(goal) = source.and_then(|it| smaller_goal(request, it, attempt.goal, &error.kind)) {
        attempt.goal = goal;
        attempt.plain.clear();
        return Next::Try(attempt);
    }
    let board = request.board;
    let has_more_room_in_load =
        board.load.is_some() && board.space_after(0).len() > board.data_space().len();
    let error = match (attempt.purpose, &error.kind) {
        (_, Kind::Internal) => error,
        (Purpose::Usual, Kind::RamFull) if request.is_standalone() => {
            let (purpose, layout) = (Purpose::FindUnused(error), Layout::trial());
            return Next::Try(Attempt::new(request, purpose, layout, attempt.detail));
        }
        (Purpose::Last, Kind::RamFull) if request.is_standalone() && has_more_room_in_load => {
            let (purpose, layout) = (Purpose::Measure, Layout::trial());
            return Next::Try(Attempt::new(request, purpose, layout, attempt.detail));
        }
        (Purpose::FindUnused(ram_is_full), _) => ram_is_full,
        _ => error,
    };
    let lesser = match (attempt.detail, &error.kind) {
        (Detail::None, _) | (_, Kind::Internal | Kind::UndefinedWord(_) | Kind::Throw(_)) => {
            return Next::Finish(Err(error).into());
        }
        (Detail::Stack, _) => Detail::Words,
        (Detail::Words, _) => Detail::None,
    };
    Next::Try(Attempt::first(request, lesser))
}

fn smaller_goal(
    request: &Request,
    source: &Source,
    goal: Optimize,
    kind: &Kind,
) -> Option<Optimize> {
    if request.is_standalone() {
        return (goal == Optimize::Speed && *kind == Kind::DoesNotFit).then_some(Optimize::Size);
    }
    // The goal bears only on the user's words, and not on threaded code.
    let program = &source.program;
    let has_users_code = request.board.cpu != Cpu::Nmos6502
        && program.ids().any(|word| program[word].module.is_none());
    match goal {
        _ if !has_users_code || *kind == Kind::Internal => None,
        Optimize::Speed => Some(Optimize::Size),
        Optimize::Size => Some(Optimize::None),
        Optimize::None => None,
    }
}

/// Puts the data that a resident system uses directly after the code that `trial` has measured.
fn resident_data_after_code(
    request: &Request,
    trial: &Built,
    places: &DataAfterCode,
) -> Result<(Purpose, Layout), Diagnostic> {
    let memory = &trial.program.memory;
    let unused = unused_objects(&trial.program)?;
    let (mut library, mut users) = (Margins::default(), 0);
    for id in memory.objects().filter(|id| !unused.contains(id)) {
        let addresses = &memory.object(id).addresses;
        *match memory.library_objects().any(|own| own == id) {
            _ if addresses.start >= memory.limit().into() => &mut library.high,
            true => &mut library.low,
            false => &mut users,
        } += addresses.len();
    }
    let slack = trial.program.value(Known::DictionarySlack);
    let slack = slack.map_or(0, |slack| usize::from(slack.value));
    let data_size = library.low + library.high + users + slack;
    let data = request.board.space_after(trial.image.extent().end);
    if data_size > data.len() {
        let regions = request.board.code_regions();
        let available = regions.iter().map(|region| region.len()).sum();
        return Err(too_big(trial, data_size, available));
    }
    let layout = Layout {
        left_out: Some(LeftOut {
            objects: unused,
            area: places.nowhere.clone(),
        }),
        ..Layout::at(data)
    };
    Ok((Purpose::FollowCode { library }, layout))
}

/// As the linker tells of code that does not fit.
fn too_big(trial: &Built, data_size: usize, available: usize) -> Diagnostic {
    let mut sizes = BTreeMap::from([("variables and buffers", data_size)]);
    for section in &trial.linked.sections {
        *sizes.entry(&section.group).or_default() += section.size;
    }
    let needed: usize = sizes.values().sum();
    let message =
        format!("the image does not fit: it needs {needed} bytes and {available} are available");
    let mut sizes: Vec<_> = sizes.into_iter().collect();
    sizes.sort_by_key(|&(_, size)| std::cmp::Reverse(size));
    let notes = sizes
        .iter()
        .map(|(group, size)| format!("{size:>6} bytes  {group}"));
    let error = Diagnostic::new(message).of(Kind::DoesNotFit);
    notes.fold(error, Diagnostic::note)
}
