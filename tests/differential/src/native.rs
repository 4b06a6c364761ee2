//! Runs the ordinary `f64` function, which is free to panic.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

thread_local! {
    static IS_RUNNING: Cell<bool> = const { Cell::new(false) };
}

/// The outputs, or NaNs if it panics. Its panics print nothing.
pub fn run<const P: usize>(function: impl FnOnce() -> [f64; P]) -> [f64; P] {
    static QUIETEN: Once = Once::new();
    QUIETEN.call_once(|| {
        let report = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_RUNNING.get() {
                report(info);
            }
        }));
    });
    IS_RUNNING.set(true);
    let outputs = panic::catch_unwind(AssertUnwindSafe(function));
    IS_RUNNING.set(false);
    outputs.unwrap_or([f64::NAN; P])
}
