//! Compares what is proved of a function with its native values.

use psi_core::prelude::*;

/// The points from `lo` to `hi` in 256 steps. They are exact if the ends are small integers.
pub(crate) fn grid(lo: f64, hi: f64) -> Vec<f64> {
    (0..=256).map(|k| lo + (hi - lo) * f64::from(k) / 256.0).collect()
}

/// Asserts that the enclosures of points and of boxes of several widths hold the native values, to within round-off.
#[track_caller]
pub(crate) fn assert_encloses(native: impl Fn(f64) -> f64, enclose: impl Fn(Interval) -> Interval, points: &[f64]) {
    for count in [1, 2, 7, 60, points.len()] {
        for run in points.windows(count).step_by(count.div_ceil(3)) {
            let enclosure = enclose(Interval::new(run[0], run[count - 1]));
            for &x in run {
                let (y, slack) = (native(x), 1e-11 * native(x).abs().max(1.0));
                let holds = enclosure.lo() <= y + slack && y - slack <= enclosure.hi();
                assert!(holds, "{enclosure:?} on {count} points from {} misses {y} at {x}", run[0]);
            }
        }
    }
}

/// Asserts that in every form and instruction set, the paving of `set`, where the function is at most `limit`, agrees
/// with the native values and decides most points. The instruction sets must also agree with each other.
#[track_caller]
pub(crate) fn assert_paves(native: impl Fn(f64) -> f64, set: &impl Set<1>, limit: f64, points: &[f64]) {
    let locations = |simd| {
        let psi = Psi::over(points[0]..=points[points.len() - 1]).resolution(1e-3).simd(simd);
        let (natural, a4, thorough) =
            (psi.clone().form(form::Natural), psi.clone().form(form::A4), psi.clone().form(form::Thorough));
        [psi.pave(set), natural.pave(set), a4.pave(set), thorough.pave(set)].map(|paving| {
            let paving = paving.unwrap();
            points.iter().map(|&x| paving.locate([x])).collect::<Vec<_>>()
        })
    };
    let all: Vec<_> = Simd::available().map(locations).collect();
    assert!(all.iter().all(|found| *found == all[0]));
    for found in &all[0] {
        for (&x, &location) in points.iter().zip(found) {
            let wrong = if native(x) <= limit { Location::Outside } else { Location::Inside };
            assert!(location != wrong || (native(x) - limit).abs() < 1e-9, "{x} is not {location:?}");
        }
        assert!(found.iter().filter(|&&location| location == Location::Boundary).count() < points.len() / 8);
    }
}
