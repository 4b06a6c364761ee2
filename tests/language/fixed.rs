//! Reals that depend on no unknown, where they choose integers and end loops.

use crate::{agrees, assert_near, interval};
use psi_core::prelude::*;

const STEP: f64 = 0.1;

#[inclusion(const)]
fn lookup(x: f64, #[param] t: f64, #[param] bias: f64) -> f64 {
    let table = [1.0, 2.0, 4.0];
    let power = if t < 0.0 { 2 } else { 1 };
    let shift = if bias > 0.0 { 8.0 } else { 0.0 };
    if x < 0.0 { -1.0 } else { table[(t.abs() * 2.0) as usize] * x.powi(power) + shift }
}

#[test]
fn a_parameter_may_choose_an_integer() {
    for t in [-1.25, 0.0, 0.75] {
        assert_near(lookup::with(t, 1.0).enclose(3.0), lookup(3.0, t, 1.0));
    }
    assert_eq!(lookup::with(0.5..=0.75, 0.0).enclose(3.0), 6.0.into());
    psi_core::prove!(lookup::with(-0.75, 0.0), 1.0..=3.0 => 2.0..=18.0);
}

#[test]
fn a_parameter_may_choose_an_integer_after_it_is_compared_with_an_unknown() {
    #[inclusion]
    fn beyond(x: f64, #[param] t: f64) -> f64 {
        if x >= t { x.powi(if t > 0.25 { 2 } else { 1 }) } else { 0.0 }
    }
    assert_eq!(beyond::with(0.5).enclose(-3.0..=3.0), interval(0.0, 9.0));
    assert_eq!(beyond::with(0.0).enclose(-3.0..=3.0), interval(0.0, 3.0));
}

#[test]
fn a_condition_that_chooses_no_integer_is_still_joined() {
    assert_eq!(lookup::with(0.0, -1.0..=1.0).enclose(3.0), interval(3.0, 11.0));
}

#[test]
fn an_open_choice_of_integer_is_joined() {
    assert_eq!(lookup::with(-0.25..=0.25, 0.0).enclose(3.0), interval(3.0, 9.0));
    for simd in Simd::available() {
        let set = lookup::with(0.25..=0.75, 0.0).within(..=0.75);
        let paving = Psi::over(-1.0..=1.0).resolution(0.01).simd(simd).pave(&set).unwrap();
        assert_eq!(
            [0.25, 0.5, 0.9].map(|x| paving.locate([x])),
            [Location::Inside, Location::Boundary, Location::Outside]
        );
    }
}

#[test]
fn constants_and_data_may_count() {
    #[inclusion]
    fn counts(x: f64) -> f64 {
        let steps = (1.0 / STEP).round() as usize;
        let positive = [0.5, -1.0, STEP].iter().filter(|&&v| v > 0.0).count();
        (0..steps + positive + usize::from(STEP < 1.0)).fold(x, |y, _| y - STEP * y)
    }
    agrees!(counts: 2.0);
}

#[test]
fn a_loop_on_a_clock_ends_either_way_at_a_tie() {
    #[inclusion]
    fn ticks(x: f64, #[param] end: f64) -> f64 {
        let (mut t, mut y) = (0.0, 0.0);
        while t < end {
            if y > 100.0 * x {
                break;
            }
            y += x;
            t += 0.1;
        }
        y
    }
    assert_eq!(ticks::with(0.95).enclose(1.0), 10.0.into());
    // Ten tenths are 1, but ten of the float fall short.
    assert_eq!((ticks(1.0, 1.0), ticks::with(1.0).enclose(1.0)), (11.0, interval(10.0, 11.0)));
    assert_eq!(ticks::with(0.0..).enclose(0.0), Interval::ENTIRE);
}
