//! `hull`.

use psi::problems::{FIT_SEARCH, fit};
use psi_core::Hull;
use psi_core::prelude::*;

#[inclusion]
fn tilted(x: f64, y: f64) -> f64 {
    x * x + x * y + y * y
}

#[track_caller]
fn assert_tight<const N: usize>(hull: &Hull<N>, tolerance: f64) {
    assert_eq!(hull.stop(), Stop::Tolerance, "{hull}");
    for (outer, inner) in hull.outer().into_iter().zip(hull.inner()) {
        let gap = (inner.lo() - outer.lo()).max(outer.hi() - inner.hi());
        assert!(!inner.is_empty() && inner.is_subset(outer) && gap <= tolerance * outer.width().min(1.0), "{hull}");
    }
}

#[test]
fn the_hull_of_the_fit_is_known_to_a_ten_thousandth() {
    // A local search reached these ends, to six decimals.
    let reached = [[17.176_086, 26.830_581], [0.300_719, 0.493_752], [-16.043_366, -5.360_837], [0.076_438, 0.135_543]];
    for simd in Simd::available() {
        let hull = Psi::over(FIT_SEARCH).simd(simd).tolerance(1e-4).hull(&fit()).unwrap();
        assert_tight(&hull, 1e-4);
        for (outer, [lo, hi]) in hull.outer().into_iter().zip(reached) {
            assert!(outer.lo() <= lo + 5e-7 && hi - 5e-7 <= outer.hi(), "{hull}");
            assert!(lo - outer.lo() <= 1e-4 * lo.abs() && outer.hi() - hi <= 1e-4 * hi.abs(), "{hull}");
        }
    }
}

#[test]
fn the_true_hull_lies_between_the_two_for_a_region_and_for_its_edge() {
    let psi = Psi::over([Interval::new(-1e6, 1e6), Interval::new(-9.0, 9.0)]).tolerance(1e-9);
    for hull in [psi.hull(&tilted::within(..=3.0)), psi.hull(&tilted::within(3.0))].map(Result::unwrap) {
        assert_tight(&hull, 1e-9);
        let truth = Interval::new(-2.0, 2.0);
        assert!((0..2).all(|k| hull.inner()[k].is_subset(truth) && truth.is_subset(hull.outer()[k])), "{hull}");
    }
}

#[test]
fn a_fit_of_eight_unknowns_has_a_tight_hull() {
    #[inclusion]
    fn model(p: [f64; 8], #[param] t: f64) -> f64 {
        p[0] * (-p[1] * t).exp() + p[2] * (p[3] * t + p[4]).sin() + p[5] + p[6] * t + p[7] * t * t
    }
    let truth = [3.0, 0.8, 1.0, 2.0, 0.5, 1.0, 0.3, -0.05];
    let readings = (0..24)
        .map(|i| f64::from(i) / 3.0)
        .map(|t| model::with(t).within(model(truth, t) - 0.004..=model(truth, t) + 0.004));
    let search = [1.0..=5.0, 0.3..=2.0, 0.5..=2.0, 1.5..=2.5, 0.0..=1.0, -1.0..=3.0, -1.0..=1.0, -1.0..=1.0];
    let hull = Psi::over(search).tolerance(1e-3).max_boxes(100_000).hull(&all(readings)).unwrap();
    assert_tight(&hull, 1e-3);
    assert!(hull.inner().iter().zip(truth).all(|(side, x)| side.contains(x) && side.width() < 1.0), "{hull}");
}

/// The lines that pass within 0.5 of zero at each of many times from -1 to 1 make a square on its corner.
#[test]
fn hundreds_of_readings_are_relaxed_together() {
    #[inclusion]
    fn line(offset: f64, slope: f64, #[param] t: f64) -> f64 {
        offset + slope * t
    }
    let readings = (-128..=128).map(|i| line::with(f64::from(i) / 128.0).within(-0.5..=0.5));
    let hull = Psi::over([Interval::new(-1e3, 1e3); 2]).max_boxes(500).hull(&all(readings)).unwrap();
    assert_tight(&hull, 1e-4);
    assert!(hull.outer().iter().all(|side| Interval::new(-0.5, 0.5).is_subset(*side)), "{hull}");
}

#[test]
fn empty_flat_and_unbounded_sets_say_what_they_are() {
    let empty = Psi::over([Interval::new(-9.0, 9.0); 2]).hull(&tilted::within(..=-0.01)).unwrap();
    assert!(empty.stop() == Stop::Decided && empty.outer().iter().chain(&empty.inner()).all(|side| side.is_empty()));
    assert!(empty.to_string().contains("the set is empty"));

    let slice = Psi::over([1.0..=1.0, -9.0..=9.0]).hull(&tilted::within(..=3.0)).unwrap();
    assert_eq!([slice.outer()[0], slice.inner()[0]], [Interval::from(1.0); 2]);
    assert!(Interval::new(-2.0, 1.0).is_subset(slice.outer()[1]) && slice.outer()[1].width() < 3.001, "{slice}");

    let endless = Psi::over([Interval::ENTIRE; 2]).max_boxes(100_000).hull(&tilted::within(3.0..)).unwrap();
    assert_eq!((endless.outer(), endless.stop()), ([Interval::ENTIRE; 2], Stop::Unbounded));

    // Far out, x² + xy is ∞ - ∞. That must end the run, and not fill its memory.
    let far = Psi::over([Interval::ENTIRE, Interval::new(-9.0, 9.0)]).hull(&tilted::within(..=3.0)).unwrap();
    assert!(far.stop() == Stop::Unbounded && far.boxes() < 200_000, "{far}");
}

#[test]
fn a_run_that_is_cut_short_still_holds_the_set() {
    let full = Psi::over(FIT_SEARCH).hull(&fit()).unwrap();
    for boxes in [1, 7, 40] {
        let hull = Psi::over(FIT_SEARCH).max_boxes(boxes).hull(&fit()).unwrap();
        assert!(hull.stop() == Stop::MaxBoxes && hull.boxes() <= boxes, "{hull}");
        assert!(
            (0..4).all(|k| full.inner()[k].is_subset(hull.outer()[k]) && hull.inner()[k].is_subset(full.outer()[k]))
        );
    }
}
