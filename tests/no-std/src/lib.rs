//! Firmware in miniature: `prove!`, `invert!` and `range` with no `std` and no allocator.
//!
//! ```sh
//! cargo rustc -p psi-no-std --crate-type staticlib -- -C panic=abort
//! ```
//!
//! A static library is a final artefact, so that command fails if any dependency links `std` (two
//! panic handlers) or `alloc` (no global allocator).

#![no_std]

use psi_core::prelude::*;

#[inclusion(const)]
fn dissipation(volts: f64, amps: f64) -> f64 {
    (volts - 0.2 * amps) * amps.abs().sqrt()
}

prove!(dissipation, [0.0..=12.0, 0.0..=4.0] => -2.0..=24.0);

static SAFE: ConstPaving<2, 128> = invert!(dissipation, [0.0..=12.0, 0.0..=4.0] => ..=10.0, resolution = 0.5);

/// Whether the operating point is certainly safe.
pub fn is_safe(volts: f64, amps: f64) -> bool {
    SAFE.locate([volts, amps]) == Location::Inside
}

/// A bound on the dissipation at a voltage, found at run time.
pub fn worst_case(volts: f64) -> Option<f64> {
    dissipation::range((volts, 0.0..=4.0), 1e-3).ok().map(|[range]| range.outer().hi())
}

// Only the command above asks for `panic=abort`. A build of the whole workspace turns on psi-core's `std`, which has a
// handler already, so a cargo feature for this one would break `--all-features`.
#[cfg(panic = "abort")]
#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
