//! `Option` and `Result`.

use crate::sampling::{assert_encloses, grid};
use crate::{agrees, assert_near, interval};
use psi_core::prelude::*;

/// It needs no attribute, since no inclusion function reads it.
#[derive(Debug)]
enum Fault {
    TooCold(#[allow(dead_code)] String),
    Other,
}

type Checked<T> = Result<T, Fault>;

#[inclusion(const)]
fn root(x: f64) -> Option<f64> {
    if x < 0.0 {
        return None;
    }
    Some(x.sqrt())
}

#[inclusion]
fn pressure(t: f64) -> Checked<f64> {
    if t < 1.0 {
        return Err(Fault::TooCold(format!("{t} K")));
    }
    Ok(root(9.0 - t).ok_or(Fault::Other)? + t)
}

#[test]
fn none_and_err_mean_undefined() {
    assert_eq!(root::enclose(-4.0..=4.0), interval(0.0, 2.0));
    assert!(root::enclose(-4.0..=-1.0).is_empty());
    assert_near(pressure::enclose(5.0), 7.0);
    let volume = Psi::over(-10.0..=20.0).resolution(1e-6).measure(&pressure::within(..)).unwrap().volume();
    assert!(volume.contains(8.0) && volume.width() < 1e-4, "{volume}");
    let roots = Psi::over(-10.0..=20.0).solve(&pressure::within(7.0)).unwrap();
    assert!(matches!(roots.proved(), [[t]] if t.contains(5.0)), "{roots}");
    prove!(root, 0.0..=4.0 => 0.0..=2.0);
}

#[test]
fn a_caller_may_recover() {
    #[inclusion]
    fn recovered(x: f64) -> f64 {
        let first = match pressure(x) {
            Ok(p) if p > 8.0 => 0.0,
            Ok(p) => p,
            Err(_) => -1.0,
        };
        let Some(second) = root(x + 1.0).filter(|&r| r < 3.0) else { return first };
        let third = root(x).map(|r| r + 1.0).or_else(|| root(-x)).unwrap();
        let fourth = if let Some(r) = root(x - 2.0)
            && r < 1.0
        {
            r
        } else {
            5.0
        };
        let rest = [
            pressure(x).map_err(|fault| format!("{fault:?}")).unwrap_or(0.5),
            pressure(x).unwrap_or_else(|_| x),
            root(x).and_then(|r| root(r - 1.0)).map_or(7.0, |r| r * 2.0),
            (x > 3.0).then_some(x).unwrap_or_default(),
            f64::from(root(x - 1.0).is_some_and(|r| r > 1.0) || pressure(x).is_err()),
        ];
        first + second + third + fourth + rest.iter().sum::<f64>()
    }
    agrees!(recovered: -2.0, -0.5, 0.5, 1.5, 2.5, 5.5, 8.5, 12.0);
    assert_encloses(recovered, recovered::enclose, &grid(-3.01, 12.99));
}

#[test]
fn unwrap_is_undefined_without_a_value() {
    #[inclusion]
    fn forced(x: f64) -> f64 {
        root(x).expect("a root") + 100.0
    }
    assert_eq!(forced::enclose(-1.0..=1.0), interval(100.0, 101.0));
    assert!(forced::enclose(-2.0..=-1.0).is_empty());
}

#[test]
fn options_are_parameters_state_and_results() {
    #[inclusion]
    fn least(x: f64, #[param] floor: Option<f64>) -> Option<(f64, [f64; 1])> {
        let mut best: Option<f64> = None;
        for candidate in [x, 1.0 - x, 0.75] {
            if candidate > floor.unwrap_or(0.0) && best.is_none_or(|best| candidate < best) {
                best = Some(candidate);
            }
        }
        best.map(|best| (best, [x]))
    }
    assert_eq!(least::with(None).enclose(0.25), (0.25.into(), [0.25.into()]));
    assert_eq!(least::with(Some(0.5)).enclose(0.125).0, 0.75.into());
    assert!(least::with(Some(2.0)).enclose(0.0..=1.0).0.is_empty());
}

#[test]
fn searches_give_options() {
    const KNOTS: [(f64, f64); 4] = [(0.0, 1.0), (1.0, 3.0), (2.5, 2.0), (4.0, 7.0)];
    #[inclusion]
    fn lookup(x: f64) -> f64 {
        let Some(k) = KNOTS.iter().position(|knot| knot.0 > x) else { return KNOTS.last().unwrap().1 };
        let after = KNOTS.iter().find(|knot| knot.0 > x).map_or(0.0, |knot| knot.1);
        let least = [x, 2.0, after].into_iter().reduce(f64::min).unwrap();
        KNOTS.get(k.wrapping_sub(1)).or(KNOTS.first()).map_or(0.0, |knot| knot.1) + after + least
    }
    agrees!(lookup: -1.0, 0.5, 3.0, 5.0);
    assert_encloses(lookup, lookup::enclose, &grid(-1.0, 5.0));
}

#[test]
fn tests_of_the_format_never_exclude_a_point_that_the_function_keeps() {
    #[inclusion]
    fn guarded(x: f64) -> f64 {
        let r = x.sqrt();
        if r.is_nan() || !x.is_finite() {
            0.0
        } else if (x - 1.0).is_sign_negative() {
            -r
        } else {
            r
        }
    }
    agrees!(guarded: 0.25, 4.0);
    assert!(guarded::enclose(-2.0..=-1.0).contains(0.0));
    let paving = Psi::over(-1.0..=4.0).resolution(0.1).pave(&guarded::within(0.0..=0.0)).unwrap();
    assert_eq!([paving.locate([-0.5]), paving.locate([2.0])], [Location::Boundary, Location::Outside]);
}
