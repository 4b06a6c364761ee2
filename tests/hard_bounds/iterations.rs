//! Affine forms, through each call that uses them.

use crate::{assert_close, assert_tight, grid};
use psi::iterations::{RATES, anomaly, filter, prey, readings};
use psi_core::prelude::*;

#[test]
fn a_stable_filter_stays_tight() {
    for steps in [20, 100, 10_000] {
        let at_point = filter::with(steps).enclose(1.0);
        assert!(at_point.width() < 1e-9 && (at_point.midpoint() - filter(1.0, steps)).abs() < 1e-9, "{at_point:?}");
        assert_tight(filter::with(steps).enclose(0.99..=1.01), grid(0.99, 1.01).map(|u| filter(u, steps)));
    }
    assert!((filter::with(100).enclose(1.0) - 9.962_612_667).magnitude() < 1e-9);
}

/// The recurrence has no unknown in it.
#[inclusion]
fn amplified(gain: f64) -> f64 {
    gain * filter(1.0, 100)
}

#[test]
fn a_recurrence_among_constants_stays_tight() {
    assert_tight(amplified::enclose(1.0..=2.0), grid(1.0, 2.0).map(amplified));
}

#[test]
fn newtons_method_stays_tight_through_its_break() {
    for (lo, hi) in [(0.99, 1.01), (1.0, 1.0 + 1e-9)] {
        assert_tight(anomaly::enclose(lo..=hi), grid(lo, hi).map(anomaly));
    }
    assert!(anomaly::enclose(1.0).width() < 1e-11);
}

#[test]
fn a_simulation_stays_tight() {
    let points = grid(2.999, 3.001).flat_map(|a| grid(0.999, 1.001).map(move |b| prey(a, b)));
    for (k, found) in prey::enclose(2.999..=3.001, 0.999..=1.001).into_iter().enumerate() {
        assert_tight(found, points.clone().map(|values| values[k]));
    }
    assert!(prey::enclose(3.0, 1.0)[9].width() < 1e-10);
}

#[inclusion]
fn last_prey(a: f64, b: f64) -> f64 {
    prey(a, b)[9]
}

#[test]
fn a_range_converges_on_an_iteration() {
    let [range] = last_prey::range([2.99..=3.01, 0.99..=1.01], 1e-7).unwrap();
    assert!(range.converged(), "{range:?}");
    assert_tight(range.enclosure(), grid(2.99, 3.01).flat_map(|a| grid(0.99, 1.01).map(move |b| last_prey(a, b))));
    let [range] = anomaly::range(0.0..=3.0, 1e-6).unwrap();
    assert!(range.converged() && (range.enclosure().hi() - anomaly(3.0)).abs() < 2e-6, "{range:?}");
}

#[test]
fn the_fit_of_a_simulation_is_certified_to_a_hundredth() {
    let psi = Psi::over(RATES).tolerance(9e-6).form(form::Thorough);
    let paving = psi.pave(&prey::within(readings())).unwrap();
    let (summary, sampled) = (paving.summary(), 9.65e-4 * Interval::new(0.99, 1.01));
    assert!(summary.stop() == Stop::Tolerance && !summary.volume().intersection(sampled).is_empty(), "{summary}");
    // A first-order volume would need a hundred times as many.
    assert!(summary.boxes() < 20_000 && summary.inner_boxes() > 0, "{summary}");
    for [a, b] in paving.inner() {
        assert!(prey(a.midpoint(), b.lo()).iter().zip(readings()).all(|(&x, reading)| reading.contains(x)));
    }
}

#[test]
fn a_combined_set_of_iterations_has_its_volume_at_every_level() {
    let gain = filter(1.0, 100);
    let within = |lo: f64, hi: f64| filter::with(100).within(lo..=hi);
    for simd in Simd::available() {
        let psi = Psi::over(0.0..=1.0).simd(simd).tolerance(1e-8).form(form::Thorough);
        let set = within(1.0, 4.0) & !within(2.0, 3.0) | within(8.0, 8.5);
        assert!((psi.measure(&set).unwrap().volume() - 2.5 / gain).magnitude() < 2e-8);
        let most = all_but(1, [within(1.0, 4.0), within(2.0, 5.0), within(3.0, 6.0)]);
        assert!((psi.measure(&most).unwrap().volume() - 3.0 / gain).magnitude() < 2e-8);
    }
}

#[test]
fn the_default_form_names_the_one_that_would_do() {
    let psi = Psi::over(RATES).max_boxes(500);
    assert!(psi.measure(&prey::within(readings())).unwrap().to_string().contains("`form::Thorough`"));
    assert!(!psi.form(form::Thorough).measure(&prey::within(readings())).unwrap().to_string().contains("Thorough"));
}

#[inclusion]
fn two_readings(a: f64, b: f64) -> [f64; 2] {
    let all = prey(a, b);
    [all[8], all[9]]
}

#[test]
fn a_root_of_an_iteration_is_proved() {
    let roots = Psi::over(0.0..=2.0).solve(&filter::with(100).within(5.0)).unwrap();
    assert!(roots.proved().len() == 1 && roots.undecided().is_empty(), "{roots}");
    assert!((roots.proved()[0][0] - 5.0 / filter(1.0, 100)).magnitude() < 1e-10);
    let roots = Psi::over([2.95..=3.06, 0.97..=1.02]).solve(&two_readings::within(two_readings(3.0, 1.0))).unwrap();
    let is_near = |[a, b]: &[Interval; 2]| (*a - 3.0).magnitude() < 1e-7 && (*b - 1.0).magnitude() < 1e-7;
    assert!(roots.proved().iter().any(is_near) && roots.undecided().is_empty(), "{roots}");
}

#[test]
fn the_least_value_of_a_simulation_is_found() {
    let best = Psi::over([2.5..=3.5, 1.0..=1.0]).tolerance(1e-7).minimize(&last_prey::function(), &Everywhere).unwrap();
    let [a, _] = best.point().unwrap();
    assert!((best.value() - last_prey(a.midpoint(), 1.0)).magnitude() < 2e-7, "{best}");
    assert!(grid(2.5, 3.5).all(|a| last_prey(a, 1.0) >= best.value().lo()));
}

#[inclusion]
fn disturbed(u: f64, noise: f64) -> f64 {
    filter(u + noise, 100)
}

#[test]
fn a_quantifier_follows_an_iteration() {
    let (psi, gain) = (Psi::over(0.0..=1.0).tolerance(1e-3), filter(1.0, 100));
    let safe = psi.measure(&disturbed::within(2.0..=6.0).for_all(-0.1..=0.1)).unwrap();
    assert_close(safe.volume(), 4.0 / gain - 0.2, 1e-3);
    let possible = psi.form(form::Thorough).measure(&disturbed::within(2.0..=6.0).for_some(-0.1..=0.1)).unwrap();
    assert_close(possible.volume(), 4.0 / gain + 0.2, 1e-3);
}

#[inclusion]
#[allow(clippy::eq_op)]
fn nothing(p: f64) -> f64 {
    let odds = p / (1.0 - p);
    odds - odds
}

#[test]
fn a_value_minus_itself_is_zero() {
    assert_eq!(nothing::enclose(0.0..=1.0), Interval::from(0.0));
    assert!(nothing::enclose(1.0).is_empty());
}
