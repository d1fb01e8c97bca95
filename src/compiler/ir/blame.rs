//! Tells, of a panic within the compiler, which word it was working on.

use std::any::Any;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use super::WordId;

thread_local! {
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
}

/// A panic, and the word of the innermost [`blame`] around it.
pub struct Crash {
    pub word: Option<WordId>,
    pub message: String,
}

impl Crash {
    fn of(payload: Box<dyn Any + Send>) -> Self {
        let payload = match payload.downcast::<Self>() {
            Ok(crash) => return *crash,
            Err(payload) => payload,
        };
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let message = owned.or(payload.downcast_ref::<&str>().copied());
        Self {
            word: None,
            message: message.unwrap_or("a panic").into(),
        }
    }
}

/// What `work` has half changed must not be used after a crash, except to describe it.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Crash> {
    let was_catching = IS_CATCHING.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    IS_CATCHING.set(was_catching);
    outcome.map_err(Crash::of)
}

/// Whether a panic now would become a [`Crash`].
pub fn is_catching() -> bool {
    IS_CATCHING.get()
}

pub fn blame<T>(word: WordId, work: impl FnOnce() -> T) -> T {
    catch(work).unwrap_or_else(|mut crash| {
        crash.word.get_or_insert(word);
        resume_unwind(Box::new(crash))
    })
}
