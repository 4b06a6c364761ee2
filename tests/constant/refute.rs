//! Claims that must not be proved. The search of `prove!` runs here at run time, to return its error.

use crate::fpbench::{self, with_ranges};
use psi_core::prelude::*;

/// The error of `prove!(f, domain => target)`, or with `true` of `prove!(f, domain => !target)`.
macro_rules! attempt {
    ($function:expr, $domain:expr => $avoids:expr, $target:expr) => {
        psi_core::__psi_const!(search Proof, $function, $domain, $target, $avoids, None)
            .map_err(|message| message.as_str().to_owned())
    };
}

/// The point that a refutation gives.
pub(crate) fn point<const N: usize>(outcome: Result<(), String>) -> [f64; N] {
    let message = outcome.unwrap_err();
    assert!(message.starts_with("refuted"), "{message}");
    let (_, line) = message.split_once("\nat ").unwrap();
    let coordinates = line.split(" it is").next().unwrap().split(", ");
    let numbers: Vec<f64> = coordinates.map(|pair| pair.split_once(" = ").unwrap().1.parse().unwrap()).collect();
    numbers.try_into().unwrap()
}

macro_rules! narrowed {
    ($($f:ident: $sides:expr => $lo:expr, $hi:expr;)*) => {$(
        #[test]
        fn $f() {
            let (lo, hi) = ($lo + 0.01 * ($hi - $lo), $hi - 0.01 * ($hi - $lo));
            let (f, infinity) = (fpbench::$f::function(), f64::INFINITY);
            for (avoids, a, b) in [(false, lo, hi), (false, -infinity, hi), (true, -infinity, lo), (true, hi, infinity)] {
                let point = point(attempt!(f, $sides => avoids, a..=b));
                assert!($sides.iter().zip(point).all(|(side, x)| side.contains(&x)), "{point:?}");
                let value = fpbench::$f::range(point, 1.0).unwrap()[0].outer();
                assert_eq!(value.intersection(a..=b), if avoids { value } else { Interval::EMPTY }, "{point:?}");
            }
        }
    )*};
}
with_ranges!(narrowed);

#[inclusion(const)]
fn hidden_pole(x: f64, #[param] at: f64) -> f64 {
    0.0 * (1.0 / (x - at))
}

#[inclusion(const)]
fn hidden_root(x: f64, y: f64) -> f64 {
    (x * x + y * y - 1e-6).sqrt().max(10.0)
}

#[inclusion(const)]
fn two(x: f64) -> f64 {
    x * x - 2.0
}

#[test]
fn an_undefined_point_is_never_proved() {
    for at in [0.0, 3.0, -0.7, 1e-9, 10.0] {
        assert_eq!(point(attempt!(hidden_pole::with(at), -1.0..=10.0 => false, ..)), [at]);
        assert_eq!(point(attempt!(hidden_pole::with(at), -1.0..=10.0 => true, 1.0..)), [at]);
    }
    let [x, y] = point(attempt!(hidden_root::function(), [-1.0..=2.0, -3.0..=1.0] => false, 10.0));
    assert!(x * x + y * y < 1e-6);

    // No float is a pole.
    #[inclusion(const)]
    fn irrational(x: f64) -> f64 {
        1.0 / two(x)
    }
    let message = attempt!(irrational::function(), 1.0..=2.0 => false, ..).unwrap_err();
    assert!(message.starts_with("undecided: `irrational` may not be defined"), "{message}");
    assert!(message.contains("x in 1.41421356237309"), "{message}");
}

#[test]
fn a_bound_one_ulp_too_tight_is_refuted() {
    assert_eq!(attempt!(two::function(), -1.0..=3.0 => false, -2.0..=7.0), Ok(()));
    assert_eq!(point(attempt!(two::function(), -1.0..=3.0 => false, -2.0..=7_f64.next_down())), [3.0]);
    assert!(point::<1>(attempt!(two::function(), -1.0..=3.0 => false, (-2_f64).next_up()..=7.0))[0].abs() < 2e-8);
    // Touching a target is entering it.
    assert_eq!(attempt!(two::function(), -1.0..=3.0 => true, 7_f64.next_up()..), Ok(()));
    assert_eq!(point(attempt!(two::function(), -1.0..=3.0 => true, 7.0..)), [3.0]);
}

#[test]
fn only_a_continuous_function_is_said_to_cross_a_target() {
    let message = attempt!(two::function(), 0.0..=2.0 => true, 0.0).unwrap_err();
    assert!(message.starts_with("refuted: `two` enters 0.0 between two points"), "{message}");

    #[inclusion(const)]
    fn step(x: f64) -> f64 {
        if x < 0.3 { -1.0 } else { 1.0 }
    }
    let outcome = attempt!(step::function(), 0.0..=2.0 => true, 0.0);
    assert!(outcome.err().is_none_or(|message| message.starts_with("undecided")));
}

#[test]
fn no_slope_is_used_across_a_jump() {
    #[inclusion(const)]
    fn saw(x: f64) -> f64 {
        if x > 1.0 { x - 1.0 } else { x }
    }
    let [x] = point(attempt!(saw::function(), 0.9..=1.1 => false, 0.05..));
    assert!(saw(x) < 0.05);
}

#[test]
fn a_function_without_outputs_is_not_proved_to_be_defined() {
    const NONE: usize = 0;
    #[inclusion(const)]
    fn nothing(x: f64) -> [f64; NONE] {
        [1.0 / x; NONE]
    }
    let outcome = attempt!(nothing::function(), -1.0..=1.0 => false, [0.0; NONE]);
    assert_eq!(outcome.unwrap_err(), "`nothing` has no outputs");
}

#[test]
fn boxes_that_cannot_be_decided_leave_budget_for_the_others() {
    // No float is a pole, and the poles fill a line. The claim is false only on a small disc, away from it.
    #[inclusion(const)]
    fn wall(x: f64, y: f64) -> f64 {
        0.0 / two(x) + (x - 3.3).powi(2) + (y - 0.7).powi(2)
    }
    let [x, y] = point(attempt!(wall::function(), [0.0..=4.0, 0.0..=1.0] => false, 1e-4..));
    assert!(wall(x, y) < 1e-4);
}

#[test]
fn an_end_that_is_left_out_refutes_a_claim_that_reaches_it() {
    let message = attempt!(two::function(), -1.0..=3.0 => false, -2.0..7.0).unwrap_err();
    assert_eq!(message, "refuted: `two` leaves -2.0..7.0\nat x = 3.0 it is 7.0");
    let message = attempt!(two::function(), 0.0..=1.0 => false, 1.0..1.0).unwrap_err();
    assert!(message.starts_with("side 0 of the target of `two` is 1.0..1.0: it holds no float"), "{message}");
}
