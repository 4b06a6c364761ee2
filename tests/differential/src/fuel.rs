//! Ends a search that has no limit of its own, such as `range`, after a number of evaluations.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

thread_local! {
    static LEFT: Cell<usize> = const { Cell::new(usize::MAX) };
}

struct Spent;

/// Each evaluation calls this.
pub fn burn() {
    LEFT.set(LEFT.get().checked_sub(1).unwrap_or_else(|| resume_unwind(Box::new(Spent))));
}

/// The result of `search`, unless it needs more than this many evaluations on this thread.
pub fn within<T>(evaluations: usize, search: impl FnOnce() -> T) -> Option<T> {
    LEFT.set(evaluations);
    let result = catch_unwind(AssertUnwindSafe(search));
    LEFT.set(usize::MAX);
    result
        .map_err(|payload| {
            if !payload.is::<Spent>() {
                resume_unwind(payload)
            }
        })
        .ok()
}
