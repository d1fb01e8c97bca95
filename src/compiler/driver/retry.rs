//! What follows an attempt: the image, the error, or another attempt.
//!
//! | Outcome | Next |
//! |---|---|
//! | A driver of the user's defines a private name of the library's | That name as the driver's own |
//! | A trial has measured the code | The data after it, until the code grows no more |
//! | A recursion takes more of the return stack than at the prompt | Its words with more care |
//! | `--opt none` refuses a standalone program | A trial with the optimizer, which may prove it harmless |
//! | Zero page has no room for some built-in words | Those words for size, then as plain calls |
//! | The code does not fit | The search of `economies` |
//! | A standalone program's RAM is full | A trial, then the library's unused data left out |
//! | It is still full, and the image is loaded into RAM | The data after the code |
//! | None of these helps | Less detail for the profiler and the debugger |
//!
//! No other error leads to another attempt.

use std::collections::BTreeMap;

use super::Request;
use super::attempt::{self, Attempt, Layout, LeftOut, Margins, Purpose, Vetting};
use super::economies::{Economy, Progress, Search};
use super::read::Source;
use crate::board::platform::DataAfterCode;
use crate::compiler::image::threaded::start_up::unused_objects;
use crate::compiler::image::{Built, Remedy, Setback};
use crate::compiler::ir::Known;
use crate::compiler::ir::Optimize;
use crate::compiler::stack::detail::Detail;
use crate::source::{Diagnostic, Kind};

pub enum Next {
    Try(Box<Attempt>),
    Finish(Box<Result<Built, Diagnostic>>),
}

/// `source` is `None` if the attempt has failed in the front end.
pub fn after(
    request: &Request,
    mut attempt: Attempt,
    source: Option<&Source>,
    outcome: Result<Built, Setback>,
) -> Next {
    if vet(
        &mut attempt,
        outcome.as_ref().err().map(|it| &it.error.kind),
    ) {
        return Next::Try(attempt.into());
    }
    let drivers_names = attempt.drivers_names.clone();
    let mut next = match outcome {
        Err(Setback {
            remedy: Some(remedy),
            error,
        }) => remedied(attempt, *remedy, error),
        outcome => after_search(request, attempt, source, outcome.map_err(|it| it.error)),
    };
    if let Next::Try(attempt) = &mut next {
        attempt.drivers_names.extend(drivers_names);
    }
    next
}

/// Gives whether the attempt is to be made again, as a trial or after one.
fn vet(attempt: &mut Attempt, failure: Option<&Kind>) -> bool {
    (attempt.vetting, attempt.goal) = match (attempt.vetting, attempt.goal, failure) {
        (Vetting::NotYet, Optimize::None, Some(Kind::Refused)) => {
            (Vetting::OnTrial, Optimize::Size)
        }
        (Vetting::OnTrial, _, Some(Kind::Refused | Kind::Internal)) => return false,
        (Vetting::OnTrial, ..) => (Vetting::Passed, Optimize::None),
        _ => return false,
    };
    true
}

fn remedied(mut attempt: Attempt, remedy: Remedy, error: Diagnostic) -> Next {
    let (crowded, cares) = (attempt.crowded.len(), attempt.cares.clone());
    match remedy {
        Remedy::TakeCare(cares) => attempt.cares.extend(cares),
        Remedy::Uncrowd(words) => {
            for word in words {
                let compact = (attempt.goal == Optimize::Speed).then_some(Economy::Compact(word));
                let mut steps = compact.into_iter().chain([Economy::Plain(word)]);
                let next = steps.find(|economy| !attempt.crowded.contains(economy));
                attempt.crowded.extend(next);
            }
        }
    }
    match attempt.crowded.len() > crowded || attempt.cares != cares {
        true => Next::Try(attempt.into()),
        false => Next::Finish(Err(error).into()),
    }
}

/// Starts the search for economies or goes on with it. Its last outcome counts as the attempt's.
fn after_search(
    request: &Request,
    mut attempt: Attempt,
    source: Option<&Source>,
    outcome: Result<Built, Diagnostic>,
) -> Next {
    // Optimized words that are built in may take RAM for their slots.
    let is_too_big = |error: &Diagnostic| {
        matches!(error.kind, Kind::DoesNotFit { .. })
            || error.kind == Kind::RamFull && !request.is_standalone()
    };
    let progress = match (attempt.search.take(), outcome) {
        (_, Err(error)) if !is_too_big(&error) => Progress::Done(Err(error).into()),
        (Some(search), outcome) => search.after(outcome),
        (None, outcome) => {
            let failed = source.zip(outcome.as_ref().err());
            let search =
                failed.and_then(|(it, error)| Search::new(request, it, attempt.goal, error));
            search.map_or(Progress::Done(outcome.into()), Progress::Try)
        }
    };
    match progress {
        Progress::Try(search) => {
            (attempt.economies, attempt.search) = (search.economies(), Some(search));
            Next::Try(attempt.into())
        }
        Progress::Done(outcome) => match *outcome {
            Ok(built) => after_success(request, attempt, built)
                .unwrap_or_else(|error| Next::Finish(Err(error).into())),
            Err(error) => after_failure(request, attempt, error),
        },
    }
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
    Ok(Next::Try(next.into()))
}

fn after_failure(request: &Request, mut attempt: Attempt, error: Diagnostic) -> Next {
    if let Kind::NameClash(name) = &error.kind
        && !is_called_by_system(request, name)
        && attempt.drivers_names.insert(name.clone())
    {
        return Next::Try(attempt.into());
    }
    let board = request.board;
    let has_more_room_in_load =
        board.load.is_some() && board.space_after(0).len() > board.data_space().len();
    let error = match (attempt.purpose, &error.kind) {
        (_, Kind::Internal) => error,
        (Purpose::Usual, Kind::RamFull) if request.is_standalone() => {
            let (purpose, layout) = (Purpose::FindUnused(error), Layout::trial());
            return Next::Try(Attempt::new(request, purpose, layout, attempt.detail).into());
        }
        (Purpose::Last, Kind::RamFull) if request.is_standalone() && has_more_room_in_load => {
            let (purpose, layout) = (Purpose::Measure, Layout::trial());
            return Next::Try(Attempt::new(request, purpose, layout, attempt.detail).into());
        }
        (Purpose::FindUnused(ram_is_full), _) => ram_is_full,
        _ => error,
    };
    let may_help = matches!(
        error.kind,
        Kind::DoesNotFit { .. } | Kind::RamFull | Kind::NoRoomInZeroPage | Kind::Refused
    );
    let lesser = match attempt.detail {
        Detail::Stack if may_help => Detail::Words,
        Detail::Words if may_help => Detail::None,
        _ => return Next::Finish(Err(error).into()),
    };
    Next::Try(Attempt::first(request, lesser).into())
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
    let error = Diagnostic::new(message).of(Kind::DoesNotFit { needed });
    notes.fold(error, Diagnostic::note)
}
