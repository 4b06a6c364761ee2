//! Bounds that plain intervals cannot give: on iterations, at singular points, in tails, and of high order.

mod approximations;
mod integrals;
mod iterations;
mod singular_points;
mod tails;

use psi_core::prelude::*;

/// `found` holds `truth`, which is good to a few units in its last place, and is no wider than `width`.
#[track_caller]
fn assert_close(found: Interval, truth: f64, width: f64) {
    let slack = 4.0 * f64::EPSILON * truth.abs();
    assert!(found.lo() <= truth + slack && truth - slack <= found.hi(), "{found:?} misses {truth}");
    assert!(found.width() <= width, "{found:?} is wider than {width}");
}

/// `found` holds the native values on a grid, and is at most a tenth wider than they span.
#[track_caller]
fn assert_tight(found: Interval, values: impl Iterator<Item = f64>) {
    let span = values.fold(Interval::EMPTY, Interval::hull);
    assert!(span.is_subset(found + Interval::new(-1e-12, 1e-12)), "{found:?} misses {span:?}");
    assert!(found.width() <= 1.1 * span.width(), "{found:?} is far wider than {span:?}");
}

fn grid(lo: f64, hi: f64) -> impl Iterator<Item = f64> + Clone {
    (0..=20).map(move |k| (lo + (hi - lo) * f64::from(k) / 20.0).min(hi))
}
