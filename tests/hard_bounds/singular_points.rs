//! Zero over zero, and zero times infinity.

use crate::grid;
use psi_core::prelude::*;
use std::f64::consts::E;

#[inclusion]
fn indeterminate(x: f64, #[param] which: u8) -> f64 {
    match which {
        0 => x.sin() / x,
        1 if x == 0.0 => 1.0,
        2 if x.abs() < 1e-8 => 1.0,
        1 | 2 => x.sin() / x,
        3 => -x * x.ln(),
        4 => (1.0 - x.cos()) / (x * x),
        5 => x / x.exp_m1(),
        6 => (x * x - 1.0) / (x - 1.0),
        7 => (x - 0.3).sin() / (x - 0.3),
        8 => x * (-x).exp(),
        9 => x.sqrt() * x.ln(),
        10 => x.ln() / (x - 1.0),
        11 => (1.0 - x) * (1.0 - x).log2(),
        12 => x.sin() / (x * x),
        _ => x / x.abs(),
    }
}

#[test]
fn each_has_a_finite_enclosure_that_holds_its_values() {
    let wide = [0, 1, 2, 4, 5, 6, 7, 13].map(|which| (which, -10.0, 10.0));
    let others =
        [(0, -0.3, 1.7), (3, 0.0, 1.0), (8, 0.0, f64::INFINITY), (9, 0.0, 2.0), (10, 0.5, 3.0), (11, 0.0, 1.0)];
    for (which, lo, hi) in wide.into_iter().chain(others) {
        let found = indeterminate::with(which).enclose(lo..=hi);
        assert!(found.magnitude() < 100.0, "{which}: {found:?}");
        let near = [0.0, 0.3, 1.0].into_iter().flat_map(|x| [x - 1e-3, x + 1e-3]).filter(|x| (lo..=hi).contains(x));
        for value in
            grid(lo, hi.min(40.0)).chain(near).map(|x| indeterminate(x, which)).filter(|value| value.is_finite())
        {
            assert!((found + Interval::new(-1e-9, 1e-9)).contains(value), "{which}: {found:?} misses {value}");
        }
    }
}

#[test]
fn their_ranges_converge() {
    let lowest = -0.217_233_628_211_221_66;
    let rows = [0, 1, 2].map(|which| (which, -10.0..=10.0, lowest, 1.0));
    for (which, domain, lo, hi) in
        rows.into_iter().chain([(3, 0.0..=1.0, 0.0, 1.0 / E), (4, -1.0..=1.0, 1.0 - 1_f64.cos(), 0.5)])
    {
        let [range] = indeterminate::with(which).range(domain, 1e-7).unwrap();
        let found = range.enclosure();
        assert!(
            range.converged() && (found.lo() - lo).abs() < 2e-7 && (found.hi() - hi).abs() < 2e-7,
            "{which}: {range:?}"
        );
        assert!(found.lo() <= lo + 1e-15 && found.hi() >= hi - 1e-15, "{which}: {range:?}");
    }
}

#[test]
fn the_point_itself_stays_undefined_and_a_pole_unbounded() {
    assert!(indeterminate::with(0).enclose(0.0).is_empty() && indeterminate::with(3).enclose(0.0).is_empty());
    let paving = Psi::over(-1.0..=1.0)
        .resolution(1e-3)
        .form(form::Thorough)
        .pave(&indeterminate::with(0).within(0.0..=2.0))
        .unwrap();
    assert!(paving.inner().all(|[side]| !side.contains(0.0)) && paving.summary().volume().lo() > 1.99);
    assert_eq!(indeterminate::with(12).enclose(-1.0..=1.0), Interval::ENTIRE);
    assert_eq!(indeterminate::with(10).enclose(0.0..=1.0).hi(), f64::INFINITY);
}

#[inclusion]
fn entropy(p: f64, q: f64) -> f64 {
    -p * p.ln() - q * q.ln()
}

#[inclusion]
fn sombrero(x: f64, y: f64) -> f64 {
    let radius = x.hypot(y);
    radius.sin() / radius
}

#[inclusion]
fn uptake(rate: f64, time: f64) -> f64 {
    (1.0 - (-rate * time).exp()) / rate
}

#[test]
fn several_unknowns_are_no_obstacle() {
    let found = sombrero::enclose(-3.0..=2.0, -1.0..=4.0);
    assert!(found.contains(1.0) && found.contains(-0.217) && found.magnitude() < 3.0, "{found:?}");
    let found = uptake::enclose(-1.0..=1.0, 1.0..=2.0);
    assert!(
        found.contains(uptake(-1.0, 2.0)) && found.contains(uptake(1.0, 1.0)) && found.magnitude() < 20.0,
        "{found:?}"
    );
    let best = Psi::over([0.0..=1.0, 0.0..=1.0]).tolerance(1e-8).maximize(&entropy::function(), &Everywhere).unwrap();
    crate::assert_close(best.value(), 2.0 / E, 1e-8);
}
